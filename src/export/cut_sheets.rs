//! From a layout's sheets to those of its files: one for each colour, and one for the back.

use std::borrow::Cow;

use crate::geometry::{Point, Transform};
use crate::model::{Layer, Layout, LayoutKind, Sheet, Toolpath};

/// Which files a sheet becomes.
#[derive(Clone, Copy)]
pub struct Parting {
    pub colours_as_layers: bool,
    /// Without this the labels for the back are left out, as for a machine that has no setting for marks.
    pub has_back: bool,
}

/// The layout with a sheet for each file. One for the back has no placements.
pub fn in_files(layout: &Layout, parting: Parting) -> Cow<'_, Layout> {
    let parts_colours = !parting.colours_as_layers && layout.kind != LayoutKind::InPlace;
    let mut layers = layout.sheets.iter().flat_map(|sheet| &sheet.toolpaths).map(|toolpath| toolpath.layer);
    if !layers.any(|layer| (layer == Layer::Back && parting.has_back) || (parts_colours && is_colour(layer))) {
        return Cow::Borrowed(layout);
    }
    let mut sheets = Vec::new();
    for sheet in &layout.sheets {
        let is_on_face = |toolpath: &Toolpath| toolpath.layer != Layer::Back || !parting.has_back;
        let (face, back): (Vec<Toolpath>, _) = sheet.toolpaths.iter().cloned().partition(is_on_face);
        let mut colours: Vec<Layer> =
            face.iter().map(|it| it.layer).filter(|it| parts_colours && is_colour(*it)).collect();
        colours.sort_unstable();
        colours.dedup();
        for layer in &colours {
            sheets.extend(in_colour(sheet, &face, *layer));
        }
        if colours.is_empty() {
            sheets.push(with_toolpaths(sheet, face, None));
        }
        if !back.is_empty() {
            sheets.push(turned_over(sheet, &back));
        }
    }
    Cow::Owned(Layout { kind: layout.kind, sheets, usage: layout.usage, warnings: Vec::new() })
}

fn is_colour(layer: Layer) -> bool {
    matches!(layer, Layer::Colour(..))
}

/// The shapes of one colour, with all marks and any border.
fn in_colour(sheet: &Sheet, face: &[Toolpath], own: Layer) -> Option<Sheet> {
    let Layer::Colour(_, colour) = own else { return None };
    let kept = face.iter().filter(|toolpath| toolpath.layer == own || !is_colour(toolpath.layer));
    // Alone in its file, it is the first colour, and so gets the knife.
    let first = |toolpath: &Toolpath| {
        let layer = if toolpath.layer == own { Layer::Colour(0, colour) } else { toolpath.layer };
        Toolpath { layer, ..toolpath.clone() }
    };
    Some(with_toolpaths(sheet, kept.map(first).collect(), Some(&colour.digits())))
}

/// The sheet turned over about its middle line along the grain, which does not depend on the length of a roll.
fn turned_over(sheet: &Sheet, back: &[Toolpath]) -> Sheet {
    let mirror = Transform::scale(1.0, -1.0).then(Transform::translation(Point::new(0.0, 2.0 * sheet.page.center().y)));
    let mark = |it: &Toolpath| Toolpath { layer: Layer::Mark, path: it.path.transformed(&mirror), piece: it.piece };
    Sheet { placements: Vec::new(), ..with_toolpaths(sheet, back.iter().map(mark).collect(), Some("back")) }
}

fn with_toolpaths(sheet: &Sheet, toolpaths: Vec<Toolpath>, ending: Option<&str>) -> Sheet {
    let words: Vec<&str> = sheet.suffix.as_deref().into_iter().chain(ending).collect();
    let suffix = (!words.is_empty()).then(|| words.join("-"));
    Sheet { suffix, page: sheet.page, placements: sheet.placements.clone(), toolpaths, kind: sheet.kind.clone() }
}
