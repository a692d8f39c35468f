//! What is cut and drawn on each tile.

use rayon::prelude::*;

use super::registers::{Placer, Register};
use crate::error::{Error, ErrorKind};
use crate::finish::engraving::{engraved_on, layer_of, layers_of};
use crate::finish::kerf;
use crate::finish::marks::{Sign, least_height};
use crate::finish::notes::{self, Note, Shortfall};
use crate::finish::waste::Waste;
use crate::geometry::validity::check_shape;
use crate::geometry::{Bounds, Contour, Path, Point, Shape, Transform, Window};
use crate::model::{
    Artwork, Engraving, Figure, Finished, FinishedPiece, Finishing, LabelPlace, Layer, PartPlan, Plan, Tile, Tiling,
};

/// The height of a tile's id in millimetres, where there is room.
const LABEL_HEIGHT: f64 = 10.0;
/// The most places that are tried for that id in each direction.
const LABEL_TRIES: usize = 40;

pub fn finish_tiles(plan: &Plan, tiling: Tiling, finishing: &Finishing) -> Result<Finished, Error> {
    let mut finished = Finished { engravings: layers_of(plan), ..Finished::default() };
    let mut notes = Vec::new();
    for (number, split) in plan.parts.iter().enumerate() {
        let part = &split.part;
        let tiles = split.tiles(&plan.rules);
        let engraved = part.engravings.iter().flat_map(|engraving| &engraving.paths);
        let mut waste = Waste::around(part.content.iter().map(Figure::shape), part.marks.iter().chain(engraved));
        let mut placer =
            Placer { plan: split, tiles: &tiles, tiling, allowance: plan.rules.allowance, waste: &mut waste };
        let registers = placer.place(&mut notes)?;

        // A tile that is cut apart has its kerf along the seam too, so there the shapes are offset after clipping.
        let mut whole_notes = Vec::new();
        let whole = with_kerf(part.content.clone(), plan.rules.kerf, "the picture", &mut whole_notes)?;
        if tiling.is_fed {
            notes.extend(whole_notes);
        }
        let layers = &finished.engravings;
        let maker = Maker {
            plan,
            split,
            number,
            tiling,
            finishing,
            layers,
            whole: &whole,
            registers: &registers,
            waste: &waste,
        };
        let results: Vec<_> = tiles.par_iter().enumerate().map(|(index, tile)| maker.tile(index, *tile)).collect();
        for result in results {
            let (piece, own_notes) = result?;
            finished.pieces.push(piece);
            notes.extend(own_notes);
        }
        finished.whole.figures.extend(whole);
        for engraving in &part.engravings {
            let layer = layer_of(&finished.engravings, engraving);
            finished.whole.lines.extend(engraving.paths.iter().map(|path| (layer, path.clone())));
        }
        finished.whole.lines.extend(part.marks.iter().map(|mark| (Layer::Mark, mark.clone())));
        if !tiling.is_fed {
            finished.seams.extend(split.cuts.iter().map(|cut| Path::polyline([cut.from, cut.to])));
        }
    }
    finished.warnings = notes::warnings(notes);
    Ok(finished)
}

/// What the tiles of a picture share.
struct Maker<'a> {
    plan: &'a Plan,
    split: &'a PartPlan,
    number: usize,
    tiling: Tiling,
    finishing: &'a Finishing,
    layers: &'a [Engraving],
    /// The picture's shapes with their kerf.
    whole: &'a [Figure],
    registers: &'a [Register],
    waste: &'a Waste<'a>,
}

impl Maker<'_> {
    fn tile(&self, index: usize, tile: Tile) -> Result<(FinishedPiece, Vec<Note>), Error> {
        let Self { plan, split, tiling, .. } = *self;
        let id = split.pieces[index].id.clone();
        let mut notes = Vec::new();
        let mut artwork = Artwork { tile: Some(tile), ..Artwork::default() };
        // What is drawn twice on one workpiece shows, whereas a cut may be run again.
        let drawn_in = if tiling.is_fed { tile.own } else { tile.overlapping };
        let mut marks: Vec<Path> = split.part.marks.iter().flat_map(|mark| drawn_in.paths_in(mark)).collect();
        // The positions of one workpiece cannot be mixed up.
        if self.finishing.labels && !tiling.is_fed {
            let label = self.label(&id, tile.own);
            if label.is_empty() {
                let place = split.pieces[index].shape.bounds().center();
                notes.push(Note { shortfall: Shortfall::NoTileLabel, subject: id.clone(), place });
            }
            match self.finishing.label_place {
                LabelPlace::Back => artwork.lines.extend(label.into_iter().map(|stroke| (Layer::Back, stroke))),
                _ => marks.extend(label),
            }
        }
        artwork.lines.extend(engraved_on(&drawn_in.shape(), &split.part.engravings, self.layers, plan.tolerance));
        for register in self.registers.iter().filter(|register| register.tiles.contains(&index)) {
            artwork.registers.push(tile.own.to_drawing().point(register.center));
            artwork.lines.extend(self.register_lines(register, index, tile.overlapping));
        }
        if tiling.is_fed {
            artwork.lines.extend(self.open_cuts(tile));
        } else {
            // What lies only in the overlap is the neighbour's, and would be a crumb here.
            let is_own =
                |figure: &Figure| tile.own.overlaps(Window::around(figure.shape.outer.segments(), tile.own.grain));
            let shares = split.part.content.iter().flat_map(|figure| figure.within(tile.overlapping));
            artwork.figures = with_kerf(shares.filter(is_own).collect(), plan.rules.kerf, &id, &mut notes)?;
        }
        let shape = tile.overlapping.grown(plan.rules.kerf / 2.0 + tiling.weed_border).shape();
        if tiling.weed_border > 0.0 {
            artwork.lines.push((Layer::Weed, shape.outer.clone().into()));
        }
        let grain = tile.own.grain;
        Ok((FinishedPiece { part: self.number, id, grain, shape, marks, arrow: None, joins: None, artwork }, notes))
    }

    /// The workpiece's edges in one position, left open at its seams. What lies inside a shape comes before that.
    fn open_cuts(&self, tile: Tile) -> Vec<(Layer, Path)> {
        let window = tile.overlapping.grown(self.plan.rules.kerf / 2.0);
        let mut shapes: Vec<&Shape> = self.whole.iter().map(Figure::shape).collect();
        shapes.sort_by_cached_key(|shape| shape.outer.signed_area().to_bits());
        let mut cuts = Vec::new();
        for shape in shapes {
            let holes = shape.holes.iter().map(|hole| (Layer::CutInner, hole));
            for (layer, ring) in holes.chain([(Layer::CutOuter, &shape.outer)]) {
                cuts.extend(window.paths_in(&ring.clone().into()).into_iter().map(|path| (layer, path)));
            }
        }
        cuts
    }

    /// A diamond to cut from vinyl, a cross to draw on a workpiece, or a hole.
    fn register_lines(&self, register: &Register, index: usize, window: Window) -> Vec<(Layer, Path)> {
        let Register { center, radius, tiles } = *register;
        let map = window.to_drawing();
        if self.tiling.dowel > 0.0 {
            // In the later position a pin stands in the hole.
            let radius = (radius - self.plan.rules.kerf / 2.0).max(radius / 2.0);
            let hole = Contour::circle(map.point(center), radius).wound(false);
            return Vec::from_iter((index == tiles[0]).then(|| (Layer::Dowel, hole.into())));
        }
        let tips = [[radius, 0.0], [0.0, radius], [-radius, 0.0], [0.0, -radius]];
        let [ahead, left, behind, right] = tips.map(|tip| map.point(center + Point::from(tip)));
        let paths: Vec<Path> = if self.tiling.is_fed {
            [[behind, ahead], [right, left]]
                .into_iter()
                .flat_map(|ends| window.paths_in(&Path::polyline(ends)))
                .collect()
        } else {
            let diamond = Shape::new(Contour::polygon([ahead, left, behind, right]), []);
            window.shapes_in(&diamond).into_iter().map(|share| share.outer.into()).collect()
        };
        paths.into_iter().map(|path| (Layer::Register, path)).collect()
    }

    /// The id in the waste, upright in the drawing and as near to the tile's first corner as there is room.
    fn label(&self, id: &str, window: Window) -> Vec<Path> {
        let sign = Sign::text(id).mirrored_if(self.finishing.label_place == LabelPlace::Back);
        let cutter = self.finishing.tool_diameter.unwrap_or(0.0);
        let least = least_height(self.finishing.tool_diameter);
        for height in [1.0, 0.5, 0.25].map(|share| (share * LABEL_HEIGHT).max(least)) {
            let half = sign.size * (height / 2.0) + Point::new(1.0, 1.0) * (height / 3.0 + cutter);
            let upright =
                |center: Point| Window { grain: 0.0, bounds: Bounds { min: center - half, max: center + half } };
            let half_in_frame = Window::around(upright(Point::default()).outline().segments(), window.grain).bounds.max;
            let play = window.bounds.size() - half_in_frame * 2.0;
            if play.x < 0.0 || play.y < 0.0 {
                continue;
            }
            let center = |index: usize| {
                let [along, across] =
                    [index / LABEL_TRIES, index % LABEL_TRIES].map(|step| step as f64 / (LABEL_TRIES - 1) as f64);
                window
                    .to_drawing()
                    .point(window.bounds.min + half_in_frame + Point::new(play.x * along, play.y * across))
            };
            if let Some(center) = (0..LABEL_TRIES * LABEL_TRIES).map(center).find(|it| self.waste.is_free(upright(*it)))
            {
                return sign.strokes_in(&Transform::scale(height, height).then(Transform::translation(center)));
            }
        }
        Vec::new()
    }
}

/// The figures, grown by half the kerf. `subject` names them in notes and errors.
fn with_kerf(mut figures: Vec<Figure>, kerf: f64, subject: &str, notes: &mut Vec<Note>) -> Result<Vec<Figure>, Error> {
    if kerf == 0.0 {
        return Ok(figures);
    }
    for figure in &mut figures {
        let middle = figure.shape.bounds().center();
        let check = |shape: &Shape| check_shape(shape).map_err(|_| "crosses itself with its kerf".to_owned());
        let kerfed = kerf::compensate(&figure.shape, kerf, check).map_err(|fault| {
            Error::new(ErrorKind::GaveUp, "cannot-finish", format!("in {subject}, the shape around {middle} {fault}"))
                .with_mend("try a slightly different --kerf, or let the machine's program add it")
        })?;
        let note = |shortfall, place| Note { shortfall, subject: subject.to_owned(), place };
        notes.extend(kerfed.lost_holes.into_iter().map(|place| note(Shortfall::LostHole, place)));
        notes.extend(kerfed.uncut.into_iter().map(|place| note(Shortfall::UncutDetail, place)));
        notes.extend(kerfed.is_flattened.then(|| note(Shortfall::FlatKerf, middle)));
        figure.shape = kerfed.shape;
    }
    Ok(figures)
}
