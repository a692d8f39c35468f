//! The command lines and the profile that do what the page did.

use graincut::Error;
use serde::Serialize;

use super::job::{Job, KeptPlan, Step};
use super::setting::{Setting, Settings, profile};

/// Settings that `export` takes, and for which `split` also chooses other seams or another layout.
const LAYOUT_KEYS: [&str; 5] = ["layout", "spacing", "one-way", "tool-diameter", "effort"];

#[derive(Serialize)]
pub struct Commands {
    /// For a POSIX shell, in order.
    lines: Vec<String>,
    profile: String,
    /// Whether they start from the downloaded plan, because a stopped search cannot be repeated.
    needs_plan: bool,
}

impl Commands {
    pub fn new(job: &Job, catalogue: &[Setting]) -> Result<Self, Error> {
        let stem = job.drawing.stem();
        let outputs = format!("-o {stem}-cut.dxf -o {stem}-assembly.pdf");
        let mut for_export = job.settings.clone();
        for_export.retain(|key, _| catalogue.iter().any(|setting| setting.key == *key && setting.is_for_export));
        let export_flags = flags(&for_export)?;
        let export = |plan: &str| format!("graincut export {plan}{export_flags} {outputs}");

        let lines = match &job.plan {
            Some(plan) if plan.stopped => vec![export(&format!("{stem}-plan.json"))],
            Some(plan) if !is_as_split(plan, &job.settings) => {
                let mut lines = vec![format!("{} -o plan-1.json", split(job, &plan.settings)?)];
                for steps in plan.steps.split_inclusive(|step| matches!(step, Step::Solve)) {
                    let mut effort = job.settings.clone();
                    effort.retain(|key, _| key == "effort");
                    let words = steps.iter().map(edit_flag).collect::<String>() + &flags(&effort)?;
                    let (from, to) = (lines.len(), lines.len() + 1);
                    lines.push(format!("graincut edit plan-{from}.json{words} -o plan-{to}.json"));
                }
                lines.push(export(&format!("plan-{}.json", lines.len())));
                lines
            }
            _ => vec![format!("{} {outputs}", split(job, &job.settings)?)],
        };
        Ok(Self { lines, profile: profile_text(job)?, needs_plan: job.plan.as_ref().is_some_and(|plan| plan.stopped) })
    }
}

/// Whether one run of `split` with these settings gives the plan.
fn is_as_split(plan: &KeptPlan, settings: &Settings) -> bool {
    plan.steps.is_empty() && LAYOUT_KEYS.iter().all(|key| plan.settings.get(*key) == settings.get(*key))
}

fn split(job: &Job, settings: &Settings) -> Result<String, Error> {
    let stock = job.stock.as_ref().map(|file| format!(" --stock {}", file_word(&file.name))).unwrap_or_default();
    Ok(format!("graincut split {}{stock}{}", file_word(&job.drawing.name), flags(settings)?))
}

/// Each flag with a space before it, the stock's size first.
fn flags(settings: &Settings) -> Result<String, Error> {
    let profile = profile(settings)?;
    let mut flags: Vec<_> = profile.flags().collect();
    flags.sort_by_key(|(key, _)| (*key != "width", *key != "length"));
    let word = |(key, value): (&str, Option<&str>)| match value {
        None | Some("true") => format!(" --{key}"),
        Some(value) if value.starts_with('-') || value == "false" => format!(" --{key}={}", quoted(value)),
        Some(value) => format!(" --{key} {}", quoted(value)),
    };
    Ok(flags.into_iter().map(word).collect())
}

fn edit_flag(step: &Step) -> String {
    let point = |[x, y]: &[f64; 2]| format!("{x},{y}");
    let in_part = |part: &usize| format!("{}@", part.saturating_add(1));
    match step {
        Step::Move { part, seam, to, alone } => {
            let alone = if *alone { ":alone" } else { "" };
            format!(" --move {}{}:{}{alone}", in_part(part), point(seam), point(to))
        }
        Step::Add { part, points } => {
            let points: Vec<String> = points.iter().map(point).collect();
            format!(" --add {}{}", part.as_ref().map(in_part).unwrap_or_default(), points.join(":"))
        }
        Step::Remove { part, seam } => format!(" --remove {}{}", in_part(part), point(seam)),
        Step::Pin { part, seam } => format!(" --pin {}{}", in_part(part), point(seam)),
        Step::Unpin { part, seam } => format!(" --unpin {}{}", in_part(part), point(seam)),
        Step::Solve => " --solve".to_owned(),
    }
}

fn profile_text(job: &Job) -> Result<String, Error> {
    let line = |key: &str, value: &str| match value {
        "true" | "false" => format!("{key} = {value}\n"),
        _ => format!("{key} = {}\n", toml::Value::from(value)),
    };
    let profile = job.profile()?;
    let keys: String = profile.flags().map(|(key, value)| line(key, value.unwrap_or("true"))).collect();
    let stock = job.stock.as_ref().map(|file| line("stock", &file.name)).unwrap_or_default();
    Ok(format!("version = 1\n{stock}{keys}"))
}

/// A file's name that cannot be taken for a flag.
fn file_word(name: &str) -> String {
    quoted(&if name.starts_with('-') { format!("./{name}") } else { name.to_owned() })
}

/// One word for the shell, whatever a drawing calls itself or its layers.
fn quoted(word: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "-_.,:/=@+".contains(letter);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.to_owned();
    }
    format!("'{}'", word.replace('\'', r"'\''"))
}
