//! Fills painted one over another: any colour adds material, and the colour of the paper takes it away.

use std::collections::BTreeSet;

use super::figure::Figure;
use super::fill::{Fill, is_white};
use super::lines::{Lines, is_same_box};
use super::overlay::{Overlay, Rim, Source};
use crate::error::Error;
use crate::geometry::{Bounds, Contour, Path, Point, RingIndex, Segment};
use crate::import::Reading;
use crate::import::curves::{Ink, Sketch};
use crate::import::findings::{Findings, counted, listed};
use crate::import::limits::{self, TangleGuard};
use crate::import::outline::is_simple;
use crate::import::svg::css::Rgb;
use crate::import::svg::tools::{snap, stroke};

/// White that is less opaque than this is a highlight, through which the material shows.
const COVERING: f64 = 0.5;
/// A ring is looked at in up to so many places for a change of colour across it.
const LOOKS: usize = 8;

/// What a fill does to the material.
#[derive(Clone, Copy, PartialEq)]
enum Effect {
    Adds,
    Erases,
    Nothing,
}

/// A fill that takes part in the painting.
struct Coat<'a> {
    fill: &'a Fill,
    figure: Figure,
    effect: Effect,
}

/// Replaces the closed strokes of the fills on outline layers by the rings of what they paint together.
pub fn paint(
    sketch: &mut Sketch,
    fills: &[Fill],
    is_outline: &[bool],
    background: Option<Rgb>,
    reading: &Reading,
    findings: &mut Findings,
) -> Result<(), Error> {
    let fills: Vec<&Fill> = fills.iter().filter(|fill| is_outline[fill.layer]).collect();
    if fills.is_empty() {
        return Ok(());
    }
    let mut is_ring = vec![false; sketch.strokes.len()];
    for index in fills.iter().flat_map(|fill| fill.strokes.clone()) {
        is_ring[index] = sketch.strokes[index].path.closed;
    }
    limits::RINGS.check(is_ring.iter().filter(|is_ring| **is_ring).count())?;
    let segments = sketch.strokes.iter().map(|stroke| stroke.path.vertices.len()).sum();
    let others = sketch.strokes.iter().zip(&is_ring).filter(|(stroke, is_ring)| is_outline[stroke.layer] && !**is_ring);
    let paths = others.map(|(stroke, _)| &stroke.path);
    let lines = Lines::new(paths, 2.0 * snap(reading), TangleGuard::for_segments(segments))?;

    let coats = take_coats(sketch, &fills, &lines, background)?;
    let guard = TangleGuard::for_segments(segments);
    let figures: Vec<_> = coats.iter().map(|coat| &coat.figure).collect();
    let overlay = Overlay::new(&figures, snap(reading), &guard)?;
    let painting = Painting { coats: &coats, overlay, guard: &guard };
    let mut has_erased = vec![false; coats.len()];
    let rims = painting.overlay.rims(|covering| {
        let over_material = covering.iter().skip_while(|coat| coats[**coat].effect != Effect::Adds);
        for coat in over_material {
            has_erased[*coat] = coats[*coat].effect == Effect::Erases;
        }
        painting.is_material(covering)
    })?;

    let colours = if reading.keeps_colours() { painting.colours(sketch) } else { Vec::new() };
    let (painted_over, united) = if colours.len() > 1 {
        painting.add_colours(&colours, sketch)?;
        Default::default()
    } else {
        (painting.add_buried(&rims, sketch)?, painting.add_rims(rims, reading.join, sketch))
    };
    let idle = coats.iter().zip(has_erased).filter(|(coat, has_erased)| coat.effect != Effect::Adds && !has_erased);
    for (coat, _) in idle {
        add_idle(coat, &lines, sketch)?;
    }
    if let Some(first) = painted_over.first() {
        let shapes = counted(painted_over.len(), "shape");
        let message = format!("read as holes, though they do not show on their own colour: {shapes}");
        let mend = "if they are material, give the drawing a fill and no stroke";
        findings.warn("painted-over", format!("{message}, the first at {first}; {mend}"));
    }
    if !united.is_empty() && reading.layers.is_empty() {
        let names = listed(united.into_iter().map(|layer| sketch.layers[layer].label()));
        let mend = "if some are pockets, engraving or notes, choose with --layer";
        findings.warn("several-layers", format!("the fills of {names} meet, and were united; {mend}"));
    }
    Ok(())
}

/// Takes the rings of the fills out of the sketch. Those that a stroke repeats stay, to be read as that line is.
fn take_coats<'a>(
    sketch: &mut Sketch,
    fills: &[&'a Fill],
    lines: &Lines,
    background: Option<Rgb>,
) -> Result<Vec<Coat<'a>>, Error> {
    let mut coats = Vec::new();
    for fill in fills {
        let strokes = &mut sketch.strokes[fill.strokes.clone()];
        let mut is_outlined = true;
        for stroke in strokes.iter().filter(|stroke| stroke.path.closed) {
            is_outlined = is_outlined && lines.outlines(&stroke.path)?;
        }
        if !is_outlined {
            let rings = strokes.iter_mut().filter(|it| it.path.closed).map(|it| std::mem::take(&mut it.path));
            coats.push(Coat { fill, figure: Figure::new(rings, fill.rule), effect: effect(fill, background) });
        }
    }
    sketch.strokes.retain(|stroke| !stroke.path.vertices.is_empty());
    if lines.is_empty() && coats.iter().all(|coat| coat.effect != Effect::Adds) {
        // A drawing that is all white is meant for a dark ground.
        for coat in &mut coats {
            coat.effect = Effect::Adds;
        }
    }
    Ok(coats)
}

fn effect(fill: &Fill, background: Option<Rgb>) -> Effect {
    let is_on_dark = background.is_some_and(|paper| paper.iter().all(|channel| *channel < 0x80));
    let is_paper = Some(fill.colour.rgb) == background || (is_white(fill.colour.rgb) && !is_on_dark);
    match is_paper {
        false => Effect::Adds,
        true if fill.colour.alpha >= COVERING => Effect::Erases,
        true => Effect::Nothing,
    }
}

/// White that erases no fill may still be a hole in a stroked outline. Anywhere else it is paper on paper.
fn add_idle(coat: &Coat, lines: &Lines, sketch: &mut Sketch) -> Result<(), Error> {
    let rings = &coat.figure.rings;
    if lines.may_hold(rings.iter().map(Contour::bounds).fold(Bounds::EMPTY, Bounds::union))? {
        sketch.strokes.extend(rings.iter().map(|ring| stroke(ring.clone().into(), coat.fill.layer, Ink::Solid)));
    } else {
        sketch.skip("in the colour of the page");
    }
    Ok(())
}

struct Painting<'a> {
    coats: &'a [Coat<'a>],
    overlay: Overlay<'a>,
    guard: &'a TangleGuard,
}

impl Painting<'_> {
    /// The coat that shows where these cover.
    fn top(&self, covering: &[usize]) -> Option<usize> {
        covering.iter().rev().copied().find(|coat| self.coats[*coat].effect != Effect::Nothing)
    }

    fn is_material(&self, covering: &[usize]) -> bool {
        self.top(covering).is_some_and(|coat| self.coats[coat].effect == Effect::Adds)
    }

    fn layer(&self, coat: usize) -> usize {
        self.coats[coat].fill.layer
    }

    /// The first layer of each colour that adds material, from the bottom up.
    fn colours(&self, sketch: &Sketch) -> Vec<usize> {
        let mut seen = BTreeSet::new();
        let layers = self.coats.iter().filter(|coat| coat.effect == Effect::Adds).map(|coat| coat.fill.layer);
        layers.filter(|layer| seen.insert(sketch.layers[*layer].paint())).collect()
    }

    /// Adds the edges of each colour, so that laying one over another from the bottom up shows the drawing.
    ///
    /// A colour runs on under those that are laid later, and has a hole where an earlier one must show.
    fn add_colours(&self, colours: &[usize], sketch: &mut Sketch) -> Result<(), Error> {
        let paints: Vec<_> = colours.iter().map(|layer| sketch.layers[*layer].paint()).collect();
        let rank = |coat: &Coat| {
            let paint = sketch.layers[coat.fill.layer].paint();
            paints.iter().position(|other| *other == paint).filter(|_| coat.effect == Effect::Adds)
        };
        let ranks: Vec<Option<usize>> = self.coats.iter().map(rank).collect();
        for (own, &layer) in colours.iter().enumerate() {
            let rims = self.overlay.rims(|covering| {
                let shown = self.top(covering).and_then(|coat| ranks[coat]);
                shown >= Some(own) && covering.iter().any(|coat| ranks[*coat] == Some(own))
            })?;
            for Rim { contour, source } in rims {
                let is_plain = matches!(source, Source::Ring(_)) || is_simple(&contour, self.overlay.snap);
                sketch.strokes.push(stroke(contour.into(), layer, if is_plain { Ink::Painted } else { Ink::Solid }));
            }
        }
        Ok(())
    }

    /// Adds the edges of the material, and gives the layers that were united in one of them.
    fn add_rims(&self, rims: Vec<Rim>, join: f64, sketch: &mut Sketch) -> BTreeSet<usize> {
        let mut united = BTreeSet::new();
        for Rim { contour, source } in rims {
            match source {
                Source::Ring(ring) => {
                    let standing = self.overlay.standings[ring];
                    // The two sides of an outlined hairline are left to be merged as copies.
                    let bounds = &self.overlay.rings.bounds;
                    let is_copy = standing.holder.is_some_and(|it| is_same_box(bounds[it], bounds[ring], 1.5 * join));
                    let ink = if is_copy { Ink::Solid } else { Ink::Painted };
                    sketch.strokes.push(stroke(contour.into(), self.layer(standing.figure), ink));
                }
                Source::Traced(sides) => {
                    let coats = sides.iter().filter_map(|[material, _]| material.top);
                    let coats = coats.filter(|coat| self.coats[*coat].effect == Effect::Adds);
                    let layers: BTreeSet<_> = coats.map(|coat| self.layer(coat)).collect();
                    let eraser = sides.iter().find_map(|[_, void]| void.top).filter(|_| contour.signed_area() < 0.0);
                    let layer = eraser.map(|coat| self.layer(coat)).or(layers.first().copied());
                    let ink = if is_simple(&contour, self.overlay.snap) { Ink::Painted } else { Ink::Solid };
                    sketch.strokes.push(stroke(contour.into(), layer.unwrap_or(self.layer(0)), ink));
                    if layers.len() > 1 {
                        united.extend(layers);
                    }
                }
            }
        }
        united
    }

    /// Deals with the rings that lie in another and meet no edge of the material. Cut files draw holes so: in another
    /// colour, or with no thought of paint. Gives the places of the latter.
    fn add_buried(&self, rims: &[Rim], sketch: &mut Sketch) -> Result<Vec<Point>, Error> {
        let standings = &self.overlay.standings;
        let mut is_candidate: Vec<bool> =
            standings.iter().map(|it| it.holder.is_some() && self.coats[it.figure].effect == Effect::Adds).collect();
        for rim in rims {
            if let Source::Ring(ring) = rim.source {
                is_candidate[ring] = false;
            }
        }
        let traced = rims.iter().filter(|rim| matches!(rim.source, Source::Traced(_)));
        let edges = RingIndex::new(traced.map(|rim| &rim.contour));
        let mut painted_over = Vec::new();
        for ring in (0..standings.len()).filter(|ring| is_candidate[*ring]) {
            let contour = self.overlay.rings.contour(ring);
            if !standings[ring].is_free && self.meets(contour, &edges)? {
                continue;
            }
            let coat = standings[ring].figure;
            let is_in_material = self.is_material(&self.sides(&contour.segment(0))?[0]);
            if is_in_material && self.stands_out(contour, coat)? {
                sketch.strokes.push(stroke(Path::from(contour.clone()), self.layer(coat), Ink::Solid));
            } else if is_in_material && self.coats[coat].fill.may_mean_curves {
                painted_over.push(contour.bounds().center());
                sketch.strokes.push(stroke(Path::from(contour.clone()), self.layer(coat), Ink::Solid));
            } else {
                sketch.skip("hidden in other fills");
            }
        }
        Ok(painted_over)
    }

    fn meets(&self, ring: &Contour, edges: &RingIndex) -> Result<bool, Error> {
        let epsilon = self.overlay.epsilon();
        for segment in ring.segments() {
            for edge in edges.near(segment.bounds().grown(epsilon)) {
                self.guard.spend(4)?;
                if !segment.intersections(&edge, epsilon).is_empty() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Whether the ring shows somewhere as the edge of its coat against another colour or layer.
    fn stands_out(&self, ring: &Contour, coat: usize) -> Result<bool, Error> {
        for segment in ring.segments().step_by(ring.len().div_ceil(LOOKS)) {
            let tops = self.sides(&segment)?.map(|covering| self.top(&covering));
            if tops.contains(&Some(coat)) && tops.into_iter().flatten().any(|top| self.layer(top) != self.layer(coat)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The coats just to the left and right of a segment's middle.
    fn sides(&self, segment: &Segment) -> Result<[Vec<usize>; 2], Error> {
        let middle = segment.point_at(0.5);
        let aside = segment.tangent_at(0.5).left() * (self.overlay.epsilon() / 2.0);
        Ok([self.overlay.covering(middle + aside)?, self.overlay.covering(middle - aside)?])
    }
}
