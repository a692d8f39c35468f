//! The flags that take a drawing as one picture.

use clap::Args;
use graincut::{Tiling, Warning, parse_length};

use crate::cli::flags::values::Switch;

#[derive(Args)]
#[command(next_help_heading = "Tiles")]
pub struct TileArgs {
    /// The drawing is one picture: cut it in tiles with each shape in its place, an overlap from --allowance, and marks
    #[arg(long, switch = true)]
    tile: bool,
    /// Tile one workpiece that is fed along --length through the machine: a file for each position, and no cut on a seam
    #[arg(long, switch = true)]
    feed_through: bool,
    /// All tiles have one size, even where a seam then crosses a letter
    #[arg(long, switch = true)]
    equal_tiles: bool,
    /// Cut a rectangle this far outside each tile, for weeding
    #[arg(long, value_name = "LEN", value_parser = parse_length, default_value = "0")]
    weed_border: f64,
    /// Line a fed workpiece up by holes of this diameter, instead of marks
    #[arg(long, value_name = "LEN", value_parser = parse_length, default_value = "0")]
    dowel: f64,
    /// The drawing's colours are all one material, so a shape inside another is a hole
    #[arg(long, switch = true)]
    merge_colours: bool,
}

impl TileArgs {
    pub fn tiling(&self) -> Option<Tiling> {
        let plain = if self.feed_through { Some(Tiling::feed_through()) } else { self.tile.then(Tiling::new) }?;
        let sized = plain.with_weed_border(self.weed_border).with_dowel(self.dowel);
        Some(sized.with_equal_tiles(self.equal_tiles).with_merged_colours(self.merge_colours))
    }

    pub fn warning(&self) -> Option<Warning> {
        let is_described = self.equal_tiles || self.merge_colours || self.weed_border + self.dowel > 0.0;
        let message =
            "--equal-tiles, --weed-border, --dowel and --merge-colours do nothing without --tile or --feed-through";
        (is_described && self.tiling().is_none()).then(|| Warning::new("unused-flag", message))
    }
}
