//! Sewing patterns after ASTM D6673 and AAMA: one block a piece and size, described by lines of text.

use std::collections::{BTreeMap, BTreeSet};

use super::document::{Block, Document, Entity, LAYER_ZERO};
use super::figure::{Figure, Insert};
use super::style::Style;
use crate::error::Error;
use crate::geometry::{Point, Transform};
use crate::import::Reading;
use crate::import::findings::{Findings, listed};
use crate::model::{Quantity, Unit};

pub const BOUNDARY: &str = "1";
pub const MIRROR_LINE: &str = "6";
pub const GRAIN_LINE: &str = "7";
/// What the text in a piece's block may tell, besides its name.
const PIECE_FIELDS: [&str; 5] = ["Size", "Size Name", "Quantity", "Category", "Material"];

pub struct Garment<'d> {
    document: &'d Document<'d>,
    /// An INSERT at the origin for each piece that the file defines but does not place.
    unplaced: Vec<Entity>,
}

/// What a block says of the piece that it draws.
#[derive(Clone, Copy)]
pub struct Piece<'d> {
    pub name: &'d str,
    pub quantity: Quantity,
}

/// The value in a line of text such as `Piece Name: Front`.
fn field<'e>(entities: &'e [Entity], key: &str) -> Option<&'e str> {
    entities.iter().find_map(|entity| {
        let Figure::Text(text) = &entity.figure else { return None };
        let (name, value) = text.split_once(':')?;
        Some(value.trim()).filter(|value| name.trim().eq_ignore_ascii_case(key) && !value.is_empty())
    })
}

fn block_of(entity: &Entity) -> Option<usize> {
    if let Figure::Insert(insert) = &entity.figure { Some(insert.block) } else { None }
}

/// The unit in a line of text such as `Units: METRIC`. A pattern may have it in a piece.
pub fn stated_unit(document: &Document, is_garment: bool) -> Option<Unit> {
    let in_blocks = || document.blocks.iter().find_map(|block| field(&block.entities, "Units")).filter(|_| is_garment);
    match field(&document.model, "Units").or_else(in_blocks)?.to_ascii_lowercase().as_str() {
        "metric" => Some(Unit::Millimetre),
        "english" | "imperial" => Some(Unit::Inch),
        other => other.parse().ok(),
    }
}

/// A piece's name without the size that some programs append, as in `Front_M`.
fn ungraded_name<'n>(name: &'n str, size: &str) -> &'n str {
    let is_separator = |letter: char| !letter.is_alphanumeric();
    let halves = name.len().checked_sub(size.len()).and_then(|start| name.split_at_checked(start));
    match halves {
        Some((stem, end)) if end.eq_ignore_ascii_case(size) && stem.ends_with(is_separator) => {
            stem.trim_end_matches(is_separator)
        }
        _ => name,
    }
}

/// How often a piece is to be cut. `1,1` asks for a right and a left one.
fn quantity(block: &Block) -> Quantity {
    let text = field(&block.entities, "Quantity").unwrap_or_default();
    let mut counts = text.split(',').map(|count| count.trim().parse().unwrap_or(0));
    let quantity = Quantity { as_drawn: counts.next().unwrap_or(0), mirrored: counts.next().unwrap_or(0) };
    if quantity.total() == 0 { Quantity::ONCE } else { quantity }
}

impl<'d> Garment<'d> {
    /// The pattern, if the document is one.
    pub fn recognise(document: &'d Document<'d>) -> Option<Self> {
        let boundary = document.layer_names.names.iter().position(|name| name == BOUNDARY)?;
        let draws =
            |entities: &[Entity]| entities.iter().any(|entity| entity.layer == boundary && entity.figure.size() > 0);
        let pieces: Vec<_> =
            (0..document.blocks.len()).filter(|block| draws(&document.blocks[*block].entities)).collect();
        let is_named = pieces.iter().any(|block| field(&document.blocks[*block].entities, "Piece Name").is_some());
        let has = |key| field(&document.model, key).is_some();
        // Any drawing may have a note on its units and a layer 1, so a piece must show more than those.
        let grain = document.layer_names.names.iter().position(|name| name == GRAIN_LINE);
        let is_described = |block: &usize| {
            let entities = &document.blocks[*block].entities;
            PIECE_FIELDS.iter().any(|key| field(entities, key).is_some())
                || entities.iter().any(|entity| Some(entity.layer) == grain && entity.figure.size() == 2)
        };
        let is_all_in_blocks = document.model.iter().all(|entity| entity.figure.size() == 0);
        let has_pieces = is_all_in_blocks && pieces.iter().any(is_described);
        let is_styled = has("Units") && (has("Style Name") || has("Sample Size") || has_pieces);
        let placed: BTreeSet<_> = document
            .blocks
            .iter()
            .flat_map(|block| &block.entities)
            .chain(&document.model)
            .filter_map(block_of)
            .collect();
        let at_origin = |block: usize| {
            let scale = Transform::IDENTITY;
            let place = Transform::translation(document.blocks[block].base);
            let insert = Insert { block, scale, place, counts: [1, 1], steps: Point::default(), dictionary: None };
            Entity {
                figure: Figure::Insert(Box::new(insert)),
                frame: None,
                layer: LAYER_ZERO,
                style: Style::default(),
                width: 0.0,
                is_hatch: false,
                is_flat: true,
            }
        };
        let unplaced = pieces.iter().copied().filter(|block| !placed.contains(block)).map(at_origin).collect();
        (is_named || is_styled).then_some(Self { document, unplaced })
    }

    /// The entities of one size, each with its piece if it places one.
    pub fn entities(
        &self,
        reading: &Reading,
        findings: &mut Findings,
    ) -> Result<Vec<(&Entity, Option<Piece<'d>>)>, Error> {
        let blocks = &self.document.blocks;
        let names = &self.document.block_names.names;
        let size_of: Vec<_> = blocks
            .iter()
            .map(|block| field(&block.entities, "Size").or_else(|| field(&block.entities, "Size Name")))
            .collect();
        let name_of: Vec<_> = blocks
            .iter()
            .zip(names)
            .map(|(block, name)| field(&block.entities, "Piece Name").unwrap_or(name))
            .collect();
        let all = || self.document.model.iter().chain(&self.unplaced);
        let mut seen = BTreeSet::new();
        let sizes: Vec<_> =
            all().filter_map(|entity| size_of[block_of(entity)?]).filter(|size| seen.insert(*size)).collect();
        let size = self.choose(&sizes, reading.size.as_deref(), findings)?;
        let used: BTreeSet<_> = all().filter_map(block_of).collect();
        let graded = used.iter().filter_map(|block| Some((*block, name_of[*block], size_of[*block]?)));
        let left_out = size.map(|size| self.other_sizes(graded, size, findings)).unwrap_or_default();

        let quantities: Vec<_> = (used.difference(&left_out))
            .map(|block| (name_of[*block], quantity(&blocks[*block])))
            .filter(|(_, quantity)| !reading.quantities && *quantity != Quantity::ONCE)
            .map(|(name, quantity)| format!("{name} ({quantity})"))
            .collect();
        if !quantities.is_empty() {
            let message = format!("read once each, though the pattern asks for more: {}", listed(quantities));
            findings.warn("quantities", format!("{message}; --quantities makes them all"));
        }
        let fits = |entity: &&Entity| block_of(entity).is_none_or(|block| !left_out.contains(&block));
        let piece = |block: usize| Piece {
            name: name_of[block],
            quantity: if reading.quantities { quantity(&blocks[block]) } else { Quantity::ONCE },
        };
        Ok(all().filter(fits).map(|entity| (entity, block_of(entity).map(piece))).collect())
    }

    /// Of blocks with their names and sizes, those that are not to be read for `size`.
    fn other_sizes<'n>(
        &self,
        graded: impl Iterator<Item = (usize, &'n str, &'n str)>,
        size: &str,
        findings: &mut Findings,
    ) -> BTreeSet<usize> {
        let mut pieces: BTreeMap<&str, Vec<(usize, &str)>> = BTreeMap::new();
        for (block, name, own) in graded {
            pieces.entry(ungraded_name(name, own)).or_default().push((block, own));
        }
        let sample = field(&self.document.model, "Sample Size").unwrap_or_default();
        let mut left_out = BTreeSet::new();
        let mut lacking = Vec::new();
        for (name, grades) in pieces {
            if !grades.iter().any(|(_, own)| own.eq_ignore_ascii_case(size)) {
                // A piece that is the same in all sizes, such as a pocket, is drawn only in the sample size.
                if grades.iter().all(|(_, own)| own.eq_ignore_ascii_case(sample)) {
                    lacking.push(format!("{name} (read in its only size, {sample})"));
                    continue;
                }
                lacking.push(format!("{name} (left out)"));
            }
            left_out.extend(grades.iter().filter(|(_, own)| !own.eq_ignore_ascii_case(size)).map(|(block, _)| *block));
        }
        if !lacking.is_empty() {
            findings.warn("size-missing", format!("not drawn in size {size}: {}", listed(lacking)));
        }
        left_out
    }

    fn choose<'s>(
        &self,
        sizes: &[&'s str],
        wanted: Option<&str>,
        findings: &mut Findings,
    ) -> Result<Option<&'s str>, Error> {
        let find = |name: &str| sizes.iter().copied().find(|size| size.eq_ignore_ascii_case(name.trim()));
        let offer = format!("choose with --size from {}", listed(sizes.iter().map(|size| (*size).to_owned())));
        let sample = field(&self.document.model, "Sample Size");
        match (wanted, sample.and_then(find)) {
            (Some(wanted), _) if sizes.is_empty() && sample.is_some_and(|size| size.eq_ignore_ascii_case(wanted)) => {
                Ok(None)
            }
            (Some(_), _) if sizes.is_empty() => Err(no_sizes()),
            (Some(wanted), _) => find(wanted)
                .map(Some)
                .ok_or_else(|| Error::usage("no-such-size", format!("there is no size {wanted:?}")).with_mend(offer)),
            (None, _) if sizes.len() < 2 => Ok(None),
            (None, Some(sample)) => {
                findings
                    .warn("size-chosen", format!("read the sample size {sample} of {} sizes; {offer}", sizes.len()));
                Ok(Some(sample))
            }
            (None, None) => {
                Err(Error::input("size-needed", "the pattern has several sizes and no sample size").with_mend(offer))
            }
        }
    }
}

pub fn no_sizes() -> Error {
    Error::usage("no-such-size", "the file is not a pattern with graded sizes").with_mend("leave out --size")
}
