//! What each layer is taken for.

use std::collections::BTreeSet;

use crate::error::Error;
use crate::import::Reading;
use crate::import::curves::{Layer, Sketch};
use crate::import::findings::{Findings, LayerUse, counted, listed};
use crate::import::outline::OUTER_LAYER;
use crate::import::svg::{FILL, colour_name};
use crate::model::Role as Given;

/// In a garment file, the boundary and the internal cut-outs.
const GARMENT_OUTLINES: [&str; 2] = ["1", "11"];
const GARMENT_GRAIN: &str = "7";
/// In a cut file, the layers that draw no outline.
const UNCUT: [&str; 2] = ["MARK", "SEAM"];
/// The colours that CAD programs mean by these names, where CSS means others. Index 7 is both white and black.
const CAD_COLOURS: [(&str, &str); 2] = [("green", "#00ff00"), ("white", BLACK)];
const BLACK: &str = "#000000";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Outlines,
    /// Closed shapes are outlines, and the rest marks.
    OutlinesAndMarks,
    Marks,
    Engraving,
    /// Engraving that no seam may cross.
    KeepOutAndEngraving,
    KeepOut,
    /// Marks that no seam may cross.
    KeepOutAndMarks,
    Grain,
    Seams,
    Guides,
    /// Guides that are also drawn on the pieces, to show where the screws go.
    GuidesAndMarks,
    Hidden,
    Unused,
}

impl Role {
    pub fn has_outlines(self) -> bool {
        matches!(self, Self::Outlines | Self::OutlinesAndMarks)
    }

    fn of_outline(given: Given) -> Self {
        match given {
            Given::Cut => Self::Outlines,
            Given::Mark => Self::Marks,
            Given::Engrave => Self::Engraving,
            Given::Ignore => Self::Unused,
            Given::KeepOut => Self::KeepOut,
            Given::Seam => Self::Seams,
            Given::Guide => Self::Guides,
            Given::Grain => Self::Grain,
        }
    }

    fn as_given(self) -> &'static [Given] {
        match self {
            Self::Outlines => &[Given::Cut],
            Self::OutlinesAndMarks => &[Given::Cut, Given::Mark],
            Self::Marks => &[Given::Mark],
            Self::Engraving => &[Given::Engrave],
            Self::KeepOutAndEngraving => &[Given::KeepOut, Given::Engrave],
            Self::KeepOut => &[Given::KeepOut],
            Self::KeepOutAndMarks => &[Given::KeepOut, Given::Mark],
            Self::Grain => &[Given::Grain],
            Self::Seams => &[Given::Seam],
            Self::Guides => &[Given::Guide],
            Self::GuidesAndMarks => &[Given::Guide, Given::Mark],
            Self::Hidden | Self::Unused => &[Given::Ignore],
        }
    }

    fn purpose(self) -> &'static str {
        match self {
            Self::Outlines => "outlines",
            Self::OutlinesAndMarks => "outlines and marks",
            Self::Marks => "marks",
            Self::Engraving => "engraving",
            Self::KeepOutAndEngraving => "keep-out zones and engraving",
            Self::KeepOut => "keep-out zones",
            Self::KeepOutAndMarks => "keep-out zones and marks",
            Self::Grain => "grain lines",
            Self::Seams => "seams",
            Self::Guides => "guides",
            Self::GuidesAndMarks => "guides and marks",
            Self::Hidden => "hidden",
            Self::Unused => "not read",
        }
    }
}

/// Whether `name` is `pattern`, in which `*` stands for any text.
fn fits(pattern: &str, name: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let inner = name.strip_prefix(start).and_then(|inner| inner.strip_suffix(end));
    inner.and_then(|inner| middle.split('*').try_fold(inner, |inner, piece| Some(inner.split_once(piece)?.1))).is_some()
}

/// A hidden layer answers only to its own name in full. A colour counts only if no layer has that name, and
/// means a fill only if no stroke has it. `counts` has the curves on each layer.
fn matching(wanted: &str, sketch: &Sketch, counts: &[usize]) -> Vec<usize> {
    let pattern = wanted.trim().to_lowercase();
    let layers = || sketch.layers.iter().enumerate();
    let is_named = |layer: &Layer| match layer.is_hidden {
        _ if pattern.ends_with(')') && layer.label().to_lowercase() == pattern => true,
        true => layer.name.to_lowercase() == pattern,
        false => layer.parents.iter().chain([&layer.name]).any(|name| fits(&pattern, &name.to_lowercase())),
    };
    let named: Vec<_> = layers().filter(|(_, layer)| is_named(layer)).map(|(index, _)| index).collect();
    let (spelling, is_fill) = pattern.strip_suffix(FILL).map_or((&*pattern, false), |spelling| (spelling, true));
    let Some(colour) = colour_name(spelling).filter(|_| named.is_empty()) else { return named };
    let coloured = |colour: &str| -> Vec<usize> {
        let shown = layers().filter(|(index, layer)| !layer.is_hidden && counts[*index] > 0);
        shown.filter(|(_, layer)| layer.colour.as_deref().unwrap_or(BLACK) == colour).map(|(index, _)| index).collect()
    };
    let stroked = if is_fill { Vec::new() } else { coloured(&colour) };
    match CAD_COLOURS.iter().find(|(name, _)| sketch.is_dxf && *name == pattern) {
        _ if !stroked.is_empty() => stroked,
        Some((_, in_cad)) => coloured(in_cad),
        None => coloured(&(colour + FILL)),
    }
}

/// The role of each layer, which is also noted in `findings`.
pub fn assign(sketch: &Sketch, reading: &Reading, findings: &mut Findings) -> Result<Vec<Role>, Error> {
    let layers = &sketch.layers;
    let mut counts = vec![0; layers.len()];
    // An outline with a role of its own counts for the layer that it was drawn on, so that no layer's role changes.
    for stroke in &sketch.strokes {
        counts[sketch.picked.get(&stroke.layer).map_or(stroke.layer, |(drawn_on, _)| *drawn_on)] += 1;
    }
    let used = || (0..layers.len()).filter(|layer| counts[*layer] > 0);
    let select = |names: &mut dyn Iterator<Item = &String>| -> Result<BTreeSet<usize>, Error> {
        let each = names.map(|name| {
            Some(matching(name, sketch, &counts)).filter(|found| !found.is_empty()).ok_or_else(|| {
                let known = listed(used().map(|layer| layers[layer].label()));
                Error::usage("no-such-layer", format!("there is no layer {name:?}"))
                    .with_mend(format!("the layers are {known}"))
            })
        });
        Ok(each.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    };
    let chosen = select(&mut reading.layers.iter())?;
    let keep_out = select(&mut reading.keep_out_layers.iter())?;
    let grain = select(&mut reading.grain_layers.iter())?;
    let seams = select(&mut reading.seam_layers.iter())?;
    let guides = select(&mut reading.guide_layers.iter())?;
    let claims = |index: usize| [&keep_out, &grain, &seams, &guides].iter().filter(|set| set.contains(&index)).count();
    if let Some(&index) = seams.union(&guides).find(|index| claims(**index) > 1) {
        let message = format!("the layer {} is named for two purposes", layers[index].label());
        return Err(Error::usage("bad-reading", message)
            .with_mend("name it in only one of --seam-layer, --guide-layer, --keep-out and --grain-layer"));
    }
    let marks = select(&mut reading.mark_layers.iter().filter(|name| *name != "*"))?;
    let engraved = select(&mut reading.engrave_layers.iter())?;
    if let Some(&index) =
        engraved.iter().find(|it| [&marks, &grain, &seams, &guides].iter().any(|set| set.contains(it)))
    {
        let message = format!("the layer {} is named for two purposes", layers[index].label());
        return Err(
            Error::usage("bad-reading", message).with_mend("beside --engrave-layer, name it only in --keep-out")
        );
    }
    let is_rest_marked = reading.mark_layers.iter().any(|name| name == "*");
    let is_cut_file = used().any(|layer| layers[layer].name == OUTER_LAYER);
    let is_offered = |index: usize| {
        let Layer { name, is_hidden, .. } = &layers[index];
        let is_prescribed = if sketch.is_garment {
            GARMENT_OUTLINES.contains(&&**name)
        } else {
            !(is_cut_file && UNCUT.contains(&&**name))
        };
        is_prescribed && !is_hidden && !engraved.contains(&index) && claims(index) == 0
    };
    let has_unmarked = used().any(|layer| is_offered(layer) && !marks.contains(&layer));
    let role = |index: usize| {
        let is_marked = marks.contains(&index);
        let has_outlines =
            if chosen.is_empty() { is_offered(index) && !(is_marked && has_unmarked) } else { chosen.contains(&index) };
        match layers[index].is_hidden {
            _ if engraved.contains(&index) && keep_out.contains(&index) => Role::KeepOutAndEngraving,
            _ if engraved.contains(&index) => Role::Engraving,
            _ if keep_out.contains(&index) && is_marked => Role::KeepOutAndMarks,
            _ if keep_out.contains(&index) => Role::KeepOut,
            _ if grain.contains(&index) => Role::Grain,
            _ if seams.contains(&index) => Role::Seams,
            _ if guides.contains(&index) && is_marked => Role::GuidesAndMarks,
            _ if guides.contains(&index) => Role::Guides,
            _ if has_outlines && (is_marked || is_rest_marked) => Role::OutlinesAndMarks,
            _ if has_outlines => Role::Outlines,
            _ if is_marked => Role::Marks,
            true => Role::Hidden,
            _ if sketch.is_garment && grain.is_empty() && layers[index].name == GARMENT_GRAIN => Role::Grain,
            _ if is_rest_marked => Role::Marks,
            _ => Role::Unused,
        }
    };
    let mut roles: Vec<Role> = (0..layers.len()).map(role).collect();
    for (layer, (_, given)) in &sketch.picked {
        roles[*layer] = Role::of_outline(*given);
    }

    findings.layers.extend(used().map(|index| {
        let Layer { name, colour, .. } = layers[index].clone();
        LayerUse {
            name,
            colour,
            curves: counts[index],
            purpose: roles[index].purpose(),
            roles: roles[index].as_given(),
        }
    }));
    let mut remaining = vec![0; layers.len()];
    for stroke in &sketch.strokes {
        remaining[stroke.layer] += 1;
    }
    for (role, code, which, mend) in [
        (Role::Hidden, "hidden-layers", "hidden layers", "--layer reads one by name"),
        (Role::Unused, "unused-layers", "other layers", "--mark-layer keeps them as marks"),
    ] {
        let left_out = || used().filter(|layer| roles[*layer] == role && remaining[*layer] > 0);
        if left_out().next().is_some() {
            let curves = counted(left_out().map(|layer| remaining[layer]).sum(), "curve");
            let names = listed(left_out().map(|layer| layers[layer].label()));
            findings.warn(code, format!("left out {curves} on {which}: {names}; {mend}"));
        }
    }
    Ok(roles)
}

#[cfg(test)]
mod tests {
    use super::fits;

    #[test]
    fn a_star_stands_for_any_text() {
        assert!(fits("top-cut*", "top-cut-inside") && fits("*cut*side", "top-cut-inside") && fits("*", ""));
        assert!(!fits("cut", "top-cut") && !fits("a*a", "a") && !fits("*cut*out*", "top-out-cut"));
    }
}
