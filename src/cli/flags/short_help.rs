//! `graincut split -h`: one screen, with the flags that most jobs need.

use clap::{Arg, Command};

/// Each heading, with the id of each argument and words that fit on its line at 100 columns.
const SHOWN: &[(&str, &[(&str, &str)])] = &[
    (
        "Drawing",
        &[
            ("inputs", "DXF, SVG or JSON; several are one job"),
            ("layer", "Layers that hold the outlines [default: all visible]"),
            ("mark_layer", "Layers to draw on the pieces, and not to cut"),
            ("units", "The unit of the file's numbers, if it tells none or a wrong one"),
            ("copies", "Make each part N times"),
        ],
    ),
    (
        "Stock",
        &[
            ("width", "Its size across the grain: 600 (mm), 60cm, 24in, \"4ft 6in\""),
            ("length", "Its size along the grain [default: none, as on a roll]"),
            ("stock", "In place of those, a TOML file of your sheets and remnants"),
            ("margin", "A band along each edge that no piece may use"),
            ("grain", "How its length may lie in the drawing: 0, 0,90, square [default: any]"),
            ("one_way", "Never turn a piece end for end, for nap, pile and print"),
            ("goal", "What to save first: pieces or stock [default: pieces]"),
        ],
    ),
    (
        "Seams",
        &[
            ("joint", "Interlock them: dovetail, puzzle, finger, key or scarf"),
            ("allowance", "Extra material along them, for sewing, welding or overlap"),
            ("stagger", "Keep end joints in neighbouring rows this far apart"),
            ("keep_out", "Closed shapes on this layer that no seam may cross"),
            ("tile", "Cut the drawing as one picture, with each shape in its place"),
        ],
    ),
    (
        "Output",
        &[
            ("output", "A .dxf, .svg, .pdf, .csv, .json, .nc or .plt; may be repeated"),
            ("template", "Full-size pages to tape together, as PDF"),
            ("kerf", "The width of the cut; leave it out if the next program offsets too"),
            ("tool_diameter", "A router's cutter, for dog-bones and spacing"),
            ("profile", "A TOML file of your usual flags"),
        ],
    ),
];

const AFTER_HELP: &str = "\
Example:
  graincut split sign.svg --width 600 --length 900 --joint puzzle -o cut.svg -o assembly.pdf

Without -o nothing is written. --help has every flag, G-code's too, and more examples.";

/// The whole command, with the short help of `split` cut down. It accepts the same arguments.
///
/// `--help`, the manual pages, completions and the page's fields are made from the command as it is declared.
pub fn abridged(mut root: Command) -> Command {
    // Only now has a subcommand the global flags and `--help`, which are to be hidden too.
    root.build();
    root.mut_subcommand("split", |split| split.mut_args(shown_or_hidden).after_help(AFTER_HELP))
}

fn shown_or_hidden(argument: Arg) -> Arg {
    let lines = SHOWN.iter().flat_map(|(heading, lines)| lines.iter().map(move |(id, words)| (*heading, *id, *words)));
    let Some((order, (heading, _, words))) = lines.enumerate().find(|(_, (_, id, _))| argument.get_id() == id) else {
        return argument.hide_short_help(true);
    };
    let takes_values = argument.get_action().takes_values();
    let argument = argument.help_heading(heading).display_order(order).help(words);
    argument.hide_default_value(takes_values).hide_possible_values(takes_values)
}
