//! What is drawn on paper, in millimetres with y down, before it becomes PDF or SVG.

use crate::export::curves;
use crate::geometry::{Path, Point, Transform};

/// Detail finer than this many millimetres of paper is dropped, which bounds the size of a file.
const GRAIN_OF_PAPER: f64 = 0.02;

/// `0xRRGGBB`.
pub type Colour = u32;

pub const INK: Colour = 0x1f2933;
pub const FAINT_INK: Colour = 0x66727f;
pub const RULE: Colour = 0xc3cad2;
pub const TINT: Colour = 0xf2f4f6;
pub const WHITE: Colour = 0xffffff;

#[derive(Clone, Copy, PartialEq)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
    pub is_dashed: bool,
}

impl Pen {
    /// The length of a dash and of a gap.
    pub const DASH: f64 = 0.9;

    pub const fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, is_dashed: false }
    }
}

/// Which point of a line of text is given.
#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

impl Anchor {
    /// How much of the text comes before the point.
    pub fn share(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Type {
    pub size: f64,
    pub colour: Colour,
    pub anchor: Anchor,
    pub is_bold: bool,
    /// Whether it reads from bottom to top.
    pub is_upright: bool,
}

impl Type {
    pub const fn plain(size: f64, colour: Colour) -> Self {
        Self { size, colour, anchor: Anchor::Start, is_bold: false, is_upright: false }
    }

    pub const fn bold(size: f64) -> Self {
        Self { is_bold: true, ..Self::plain(size, INK) }
    }

    pub const fn anchored(self, anchor: Anchor) -> Self {
        Self { anchor, ..self }
    }

    /// The way that it reads on paper.
    pub fn direction(self) -> Point {
        Point::at_angle(if self.is_upright { -90.0 } else { 0.0 })
    }
}

#[derive(Clone)]
pub enum Item {
    /// Paths of straight lines, filled by the even-odd rule.
    Lines { paths: Vec<Path>, fill: Option<Colour>, pen: Option<Pen> },
    /// `at` is on the baseline.
    Text { text: String, at: Point, style: Type },
}

#[derive(Clone, Default)]
pub struct Figure {
    pub size: Point,
    pub items: Vec<Item>,
}

impl Figure {
    pub fn new(size: Point) -> Self {
        Self { size, items: Vec::new() }
    }

    /// Draws paths of lines and arcs, which `to_paper` brings onto the figure.
    pub fn draw(
        &mut self,
        paths: impl IntoIterator<Item = Path>,
        to_paper: &Transform,
        fill: Option<Colour>,
        pen: Option<Pen>,
    ) {
        let thinned = |path: Path| {
            let mut flat = curves::flattened(&path.transformed(to_paper), GRAIN_OF_PAPER / 2.0);
            flat.vertices.dedup_by(|later, kept| later.point.distance(kept.point) < GRAIN_OF_PAPER);
            flat
        };
        let paths: Vec<Path> = paths.into_iter().map(thinned).filter(|path| path.vertices.len() > 1).collect();
        if !paths.is_empty() {
            self.items.push(Item::Lines { paths, fill, pen });
        }
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, pen: Pen) {
        self.items.push(Item::Lines { paths: vec![Path::polyline(points)], fill: None, pen: Some(pen) });
    }

    pub fn rectangle(&mut self, from: Point, to: Point, fill: Option<Colour>, pen: Option<Pen>) {
        let corners = [from, Point::new(to.x, from.y), to, Point::new(from.x, to.y)];
        self.items.push(Item::Lines { paths: vec![Path { closed: true, ..Path::polyline(corners) }], fill, pen });
    }

    pub fn text(&mut self, text: impl Into<String>, at: Point, style: Type) {
        self.items.push(Item::Text { text: text.into(), at, style });
    }

    /// Draws another figure with its top left corner at `corner`.
    pub fn place(&mut self, other: &Self, corner: Point) {
        self.place_scaled(other, corner, 1.0);
    }

    /// The same at another size. Lines keep their width.
    pub fn place_scaled(&mut self, other: &Self, corner: Point, scale: f64) {
        let shift = Transform::scale(scale, scale).then(Transform::translation(corner));
        self.items.extend(other.items.iter().cloned().map(|mut item| {
            match &mut item {
                Item::Lines { paths, .. } => paths.iter_mut().for_each(|path| *path = path.transformed(&shift)),
                Item::Text { at, style, .. } => {
                    *at = shift.point(*at);
                    style.size *= scale;
                }
            }
            item
        }));
    }
}
