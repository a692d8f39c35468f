//! DXF, text or binary, to strokes.
//!
//! The `dxf` crate is not used for reading: version 0.6 drops `HATCH`, ignores `$DWGCODEPAGE`, accepts `nan`, and fails on
//! CR line endings and UTF-16.

mod census;
mod cover;
mod document;
mod expand;
mod figure;
mod fold;
mod garment;
mod hatch;
mod mesh;
mod names;
mod objects;
mod style;
mod tags;
mod units;
mod view;

pub use style::indexed as indexed_colour;

use super::Reading;
use super::curves::Sketch;
use super::findings::{Findings, listed};
use crate::error::Error;
use census::Census;
use document::{Document, Entity};
use expand::Expansion;
use garment::Garment;
pub use garment::no_sizes;
use view::View;

pub fn read(content: &[u8], reading: &Reading, findings: &mut Findings) -> Result<Sketch, Error> {
    read_in(View::Above, content, reading, findings)
}

fn read_in(view: View, content: &[u8], reading: &Reading, findings: &mut Findings) -> Result<Sketch, Error> {
    let earlier_warnings = findings.warnings.len();
    let document = document::parse(content, view, findings)?;
    let garment = Garment::recognise(&document);
    let mut census = Census::new(&document);
    let entities = match &garment {
        Some(garment) => garment.entities(reading, findings)?,
        None if reading.size.is_some() => return Err(no_sizes()),
        None => space(&document, &mut census, findings)?.iter().map(|entity| (entity, None)).collect(),
    };
    let amount = census.count(entities.iter().map(|(entity, _)| *entity))?;
    let scale = units::scale(&document, reading.units, garment.is_some());
    findings.units = scale.account;

    let mut expansion = Expansion::new(&document, Sketch::new(content.len()), amount.vertices, reading.tolerance);
    let mut pieces = Vec::new();
    for (entity, piece) in entities {
        pieces.extend(piece);
        expansion.draw(entity, scale.millimetres, piece.map_or(0, |_| pieces.len() as u32))?;
    }
    // Heights are not kept, so the rare drawing that needs them is parsed again.
    if view == View::Above
        && let Some(side) = expansion.upright_view()
    {
        findings.warnings.truncate(earlier_warnings);
        let message = "the drawing stands in an upright plane, and was read as seen from the front or the right";
        findings.warn("upright", format!("{message}, with z up; check that it is not mirrored"));
        return read_in(side, content, reading, findings);
    }
    let mut sketch = expansion.finish(findings)?;
    (sketch.pieces, sketch.quantities) =
        pieces.into_iter().map(|piece| (piece.name.to_owned(), piece.quantity)).unzip();
    sketch.is_dxf = true;
    sketch.is_garment = garment.is_some();
    sketch.unit_source = scale.source;
    if sketch.is_garment {
        fold::unfold(&mut sketch, scale.millimetres, findings);
    }
    Ok(sketch)
}

/// Model space, or if that draws nothing the paper space layout that draws most.
fn space<'d>(document: &'d Document, census: &mut Census, findings: &mut Findings) -> Result<&'d [Entity], Error> {
    let blocks_named = |start: &'static str| {
        let is_named = move |name: &str| name.to_ascii_lowercase().trim_start_matches(['*', '$']).starts_with(start);
        let blocks = document.block_names.names.iter().zip(&document.blocks);
        blocks
            .filter(move |(name, _)| name.starts_with(['*', '$']) && is_named(name))
            .map(|(_, block)| &block.entities[..])
    };
    let mut drawn = |spaces: Vec<&'d [Entity]>| -> Result<Vec<(usize, &'d [Entity])>, Error> {
        let counted = spaces.into_iter().map(|entities| Ok((census.count(entities)?.vertices, entities)));
        counted.filter(|space| !matches!(space, Ok((0, _)))).collect()
    };
    let models = drawn(std::iter::once(&document.model[..]).chain(blocks_named("model_space")).collect())?;
    let layouts = drawn(std::iter::once(&document.paper[..]).chain(blocks_named("paper_space")).collect())?;
    let sizes = || listed(layouts.iter().map(|layout| layout.1.len().to_string()));
    if let Some((_, model)) = models.first() {
        if !layouts.is_empty() {
            findings.warn("paper-space-skipped", format!("paper space was left out (entities by layout: {})", sizes()));
        }
        return Ok(model);
    }
    let Some((_, fullest)) = layouts.iter().max_by_key(|layout| layout.0) else { return Ok(&document.model) };
    let which =
        if layouts.len() > 1 { format!("the fullest of {} layouts", layouts.len()) } else { "paper space".to_owned() };
    findings.warn(
        "paper-space",
        format!("model space is empty, so {which} was read; a view there may not be at full size"),
    );
    Ok(fullest)
}
