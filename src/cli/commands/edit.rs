//! `graincut edit`: moves, adds and removes the seams of a stored plan.

use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use graincut::values::place;
use graincut::{Edit, EditedPlan, Error, ErrorKind, Point, SeamRef, Warning};

use crate::cli::commands::verify::load;
use crate::cli::flags::output::OutputArgs;
use crate::cli::flags::reading::input_name;
use crate::cli::flags::search::SearchArgs;
use crate::cli::io::console::Console;
use crate::cli::io::destination::Format;
use crate::cli::io::files::is_standard;
use crate::cli::io::outputs::Outputs;
use crate::cli::io::progress::watched;
use crate::cli::io::words::counted;

const EXAMPLES: &str = "\
Edits are carried out in order. A SEAM is the ids of its two pieces, such as 1A/1B, or a point X,Y on it. Where parts
lie on each other, as plies do, put the part's number first: 2@0,600.

If the result breaks a rule, each fault is named, only the plan's JSON is written, and the exit status is 4. That plan
can be edited further, and export refuses it.

Examples:
  Slide a seam until it passes through a point, and write the cut file:
    graincut edit top.json --move 1A/1B:0,550 -o top-2.json -o cut.dxf

  Draw a seam, keep it, and have the others found again:
    graincut edit top.json --add 900,0:900,600 --pin 900,300 --solve -o top-2.json";

#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct EditArgs {
    /// A plan as JSON, also one with faults, or - for standard input
    plan: PathBuf,
    #[command(flatten)]
    steps: Steps,
    /// After the edits, keep the pinned seams and find all others afresh
    #[arg(long, help_heading = "Edits")]
    solve: bool,
    /// Tell faults as warnings and exit with 0, if nothing but the plan's JSON is to be written
    #[arg(long, help_heading = "Edits")]
    allow_faults: bool,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    output: OutputArgs,
}

/// What one flag asks for.
#[derive(Clone)]
enum Step {
    One(Edit),
    Text(String),
    File(PathBuf),
}

/// The flags that edit, in the order in which they were given. A derived parser would keep that only within each flag.
struct Steps(Vec<Step>);

struct Flag {
    name: &'static str,
    value: &'static str,
    help: &'static str,
    parse: fn(&str) -> Result<Step, Error>,
}

const FLAGS: [Flag; 6] = [
    Flag {
        name: "move",
        value: "SEAM:X,Y",
        help: "Slide a seam, with those in line, through a point; add :X,Y to turn it, or :alone to leave the others",
        parse: |text| step(text, moved),
    },
    Flag {
        name: "add",
        value: "X,Y:X,Y",
        help: "Add a seam along a line, or with more points a polyline; a loose end is carried on",
        parse: |text| step(text, added),
    },
    Flag {
        name: "remove",
        value: "SEAM",
        help: "Join the two pieces beside a seam",
        parse: |text| step(text, |words| only_seam(words).map(Edit::remove)),
    },
    Flag {
        name: "pin",
        value: "SEAM",
        help: "Make it a drawn seam, which --solve keeps and which may run in any direction; also takes :alone",
        parse: |text| step(text, |words| only_seam(words).map(Edit::pin)),
    },
    Flag {
        name: "unpin",
        value: "SEAM",
        help: "Make a pinned or drawn seam an ordinary one",
        parse: |text| step(text, |words| only_seam(words).map(Edit::unpin)),
    },
    Flag {
        name: "edits",
        value: "JSON",
        help: "Edits as in `graincut schema edits`: a file, - for standard input, or the text itself",
        parse: |text| Ok(if text.starts_with('{') { Step::Text(text.to_owned()) } else { Step::File(text.into()) }),
    },
];

impl Args for Steps {
    fn augment_args(command: Command) -> Command {
        command.args(FLAGS.map(|flag| {
            let named =
                Arg::new(flag.name).long(flag.name).value_name(flag.value).help(flag.help).help_heading("Edits");
            named.action(ArgAction::Append).allow_hyphen_values(true).value_parser(flag.parse)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Steps {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut placed: Vec<(usize, &Step)> = Vec::new();
        for flag in &FLAGS {
            let positions = matches.indices_of(flag.name).into_iter().flatten();
            placed.extend(positions.zip(matches.get_many::<Step>(flag.name).into_iter().flatten()));
        }
        placed.sort_by_key(|(position, _)| *position);
        Ok(Self(placed.into_iter().map(|(_, step)| step.clone()).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.extend(Self::from_arg_matches(matches)?.0);
        Ok(())
    }
}

/// `[PART@]WORD:WORD...[:alone]`, where `edit_of` makes sense of the words.
fn step(text: &str, edit_of: fn(&[&str]) -> Result<Edit, Error>) -> Result<Step, Error> {
    let (part, rest) = text.split_once('@').map_or((None, text), |(part, rest)| (Some(part), rest));
    let before_alone = rest.strip_suffix(":alone");
    let words: Vec<&str> = before_alone.unwrap_or(rest).split(':').collect();
    let mut edit = edit_of(&words)?;
    if before_alone.is_some() {
        edit = edit.alone();
    }
    if let Some(part) = part {
        let index = part.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        edit = edit.in_part(index.ok_or_else(|| misspelt("a part's number from 1 before the @"))?);
    }
    Ok(Step::One(edit))
}

fn moved(words: &[&str]) -> Result<Edit, Error> {
    match *words {
        [name, point] => Ok(Edit::move_to(seam(name)?, place(point)?)),
        [name, first, second] => Ok(Edit::move_onto(seam(name)?, place(first)?, place(second)?)),
        _ => Err(misspelt("a seam and where it goes, such as 1A/1B:0,550")),
    }
}

fn added(words: &[&str]) -> Result<Edit, Error> {
    if words.len() < 2 {
        return Err(misspelt("two points or more, such as 900,0:900,600"));
    }
    words.iter().map(|word| place(word)).collect::<Result<Vec<Point>, Error>>().map(Edit::add)
}

fn only_seam(words: &[&str]) -> Result<SeamRef, Error> {
    match *words {
        [name] => seam(name),
        _ => Err(misspelt("one seam, such as 1A/1B or 0,600")),
    }
}

fn seam(word: &str) -> Result<SeamRef, Error> {
    // A length may hold a slash too, as in 1/2in, but no id holds a comma.
    if word.contains(',') {
        return place(word).map(SeamRef::at);
    }
    let (first, second) = word.split_once('/').ok_or_else(|| misspelt("a seam as 1A/1B or as 0,600"))?;
    Ok(SeamRef::between(first, second))
}

fn misspelt(form: &str) -> Error {
    Error::usage("bad-edit", "that is not an edit").with_mend(format!("write {form}"))
}

impl Steps {
    fn files(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().filter_map(|step| if let Step::File(path) = step { Some(path.as_path()) } else { None })
    }

    fn edits(&self) -> Result<Vec<Edit>, Error> {
        let mut edits = Vec::new();
        for step in &self.0 {
            edits.extend(match step {
                Step::One(edit) => vec![edit.clone()],
                Step::Text(text) => Edit::read_stream(text.as_bytes())?,
                Step::File(path) if is_standard(path) => Edit::read_stream(std::io::stdin().lock())?,
                Step::File(path) => Edit::read_file(path)?,
            });
        }
        Ok(edits)
    }
}

pub fn run(args: EditArgs, console: &Console) -> Result<(), Error> {
    let inputs: Vec<&Path> = args.steps.files().chain([args.plan.as_path()]).collect();
    if inputs.iter().filter(|path| is_standard(path)).count() > 1 {
        return Err(Error::usage("bad-usage", "only one input can come from standard input")
            .with_mend("give --edits a file's name, or the JSON itself"));
    }
    let edits = args.steps.edits()?;
    // A false claim to be optimal is not carried over, so it does no harm.
    let plan = args.output.reported_plan(load(&args.plan)?.into_plan());
    let outputs = args.output.prepare(&inputs, plan.rules())?;
    if plan.stock_use().is_some() {
        console.say("an edited plan keeps no layout, so the pieces are nested afresh");
    }
    let mut edited = EditedPlan::new(plan).map_err(|error| error.about(input_name(&args.plan)))?;
    for (edit, number) in edits.iter().zip(1..) {
        edited = edited.apply(edit).map_err(|error| error.about(format!("edit {number}")))?;
    }

    let searches = args.search.start();
    let search = if outputs.nests() && args.solve { &searches.early } else { &searches.last };
    if args.solve {
        edited = watched("splitting", search, console, |search| edited.solve(search))?;
    }
    let Ok(plan) = edited.plan() else { return write_unsound(&edited, &outputs, args.allow_faults, console) };
    outputs.write(plan, &searches.last, console)?;
    if args.solve || outputs.nests() {
        console.warn(&searches.warning(search));
    }
    Ok(())
}

/// Writes the outputs that are JSON, from which nothing is cut, and tells each fault.
fn write_unsound(edited: &EditedPlan, outputs: &Outputs, allows_faults: bool, console: &Console) -> Result<(), Error> {
    console.warn(outputs.warnings.iter().chain(edited.warnings()));
    let destinations = outputs.outputs.iter().map(|output| &output.destination);
    let (plans, others): (Vec<_>, Vec<_>) = destinations.partition(|destination| destination.format == Format::Json);
    let text = edited.to_json().into_bytes();
    outputs.files.write(plans.iter().map(|plan| (plan.path.clone(), text.clone())).collect(), console)?;

    if allows_faults && others.is_empty() {
        let warnings: Vec<Warning> =
            edited.faults().iter().map(|fault| Warning::new(fault.code(), fault.to_string())).collect();
        console.warn(&warnings);
        return Ok(());
    }
    for fault in edited.faults() {
        console.fail(&Error::from(fault));
    }
    let written = if plans.is_empty() { "nothing was written" } else { "only the plan's JSON was written" };
    let message = format!("the edited plan has {}", counted(edited.faults().len(), "fault"));
    Err(Error::new(ErrorKind::Fault, "faulty-plan", message).with_mend(format!("{written}; move or add a seam there")))
}
