//! SVG to parts.

mod clones;
mod context;
mod css;
mod fills;
mod layers;
mod notes;
mod page;
mod paint;
mod shape;
mod survey;
#[cfg_attr(not(feature = "text"), path = "no_text.rs")]
mod text;
mod tools;
mod walk;
mod xml;

pub use css::colour_name;
pub use paint::FILL;

use std::cell::RefCell;

use super::findings::Findings;
use super::parts;
use super::reading::Reading;
use crate::error::Error;
use crate::geometry::Bounds;
use crate::model::Part;
use walk::Drawn;

pub fn read(content: &[u8], reading: &Reading, findings: &mut Findings) -> Result<Vec<Part>, Error> {
    let (Drawn { mut sketch, mut fills, notes }, page) = draw(content, reading, findings)?;
    fills::close_unstyled(&mut sketch.strokes, &fills, reading.join)?;
    let background = page.and_then(|page| fills::remove_background(&mut sketch, &mut fills, page));
    let wholes: Vec<_> = fills.iter().map(|fill| fill.strokes.clone()).collect();
    parts::pick(&mut sketch, &wholes, reading, findings)?;
    for fill in &mut fills {
        let layer = sketch.strokes[fill.strokes.clone()].first().map(|stroke| stroke.layer);
        fill.layer = layer.filter(|layer| sketch.picked.contains_key(layer)).unwrap_or(fill.layer);
    }
    // Only what is cut is painted together: white lettering that is kept as a mark erases nothing.
    let is_outline = parts::outline_layers(&sketch, reading)?;
    notes.report_widths(&is_outline, findings);
    fills::paint(&mut sketch, &fills, &is_outline, background, reading, findings)?;
    let parts = parts::from_sketch(sketch, reading, findings)?;
    if let Some(page) = page {
        notes::report_off_page(&parts, page, findings);
    }
    Ok(parts)
}

/// What the file draws, and its page if that has a size.
fn draw(content: &[u8], reading: &Reading, findings: &mut Findings) -> Result<(Drawn, Option<Bounds>), Error> {
    let text = xml::decode(content);
    let document = xml::parse(&text)?;
    let root = document.root_element();
    let ids = clones::ids(&document);
    clones::check(&document, &ids)?;
    let cascade = css::Cascade::new(&document)?;
    let page = page::page(&cascade.properties(root, &css::Variables::default())?, reading, findings)?;
    let tools =
        tools::Tools { cascade: &cascade, ids: &ids, tolerance: reading.tolerance, gradients: RefCell::default() };
    let typesetter = text::Typesetter::new(&reading.fonts);
    let mut surveyor = survey::Surveyor::new(tools, typesetter, tools::snap(reading), text.len());
    let drawn = walk::walk(root, &page, &mut surveyor)?;
    drawn.notes.report(&surveyor, findings);
    Ok((drawn, page.bounds))
}
