//! A profile's keys, checked one by one, and the options that they make.

use std::path::Path;
use std::time::Duration;

use toml::Value;

use super::file::{self, bad_profile, flag_text};
use super::options;
use super::settings::{BARE_KEYS, Extra, KEYS, Refusal, Settings};
use crate::cam::{Knife, Machine};
use crate::error::Error;
use crate::export::{Export, Job};
use crate::import::Reading;
use crate::model::{Goal, Rack, Rules, Search};

/// Flags that belong to one run. A profile from elsewhere must not be able to write a file.
const PER_RUN: [&str; 9] =
    ["output", "format", "picture", "toolpath", "template", "offcuts", "title", "profile", "help"];

/// A key is suggested for a misspelt one above this Jaro similarity, as clap suggests flags.
const LEAST_SIMILARITY: f64 = 0.7;

/// A shop's stock and machine settings: TOML in which each key is a flag of `graincut split`.
///
/// Every value is checked when the profile is read. What it leaves out has the default of its flag.
///
/// ```
/// use graincut::Profile;
///
/// let profile = Profile::read(b"width = '10in'\ngrain = [0, 90]\nkerf = 0.2\n")?;
/// assert_eq!(profile.rules()?.width(), 254.0);
///
/// // Today's roll is another, as with `--width 600` beside `--profile`.
/// let rules = profile.with("width", "600")?.rules()?;
/// assert_eq!([rules.width(), rules.kerf()], [600.0, 0.2]);
/// # Ok::<(), graincut::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Profile {
    settings: Settings,
    flags: Vec<Flag>,
}

/// A key as it would stand on the command line.
#[derive(Clone, Debug, PartialEq)]
struct Flag {
    key: String,
    value: Option<String>,
}

impl Profile {
    /// Reads a profile's bytes: UTF-8, or UTF-16 with a byte-order mark.
    ///
    /// # Errors
    ///
    /// `bad-profile` for wrong TOML, an unknown key or a wrong value, `newer-profile` for a later version, and
    /// `unreadable-profile` for what is no text or is over a mebibyte.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        let mut profile = Self::default();
        for (written, value) in &file::table(bytes)? {
            let key = written.replace('_', "-");
            if profile.flags.iter().any(|earlier| earlier.key == key) {
                return Err(bad_profile(format!("{key} is set twice")).with_mend("keep one"));
            }
            profile.set(key, value)?;
        }
        let Settings { stock, width, length, .. } = &profile.settings;
        if stock.is_some() && width.or(*length).is_some() {
            return Err(bad_profile("the stock is given both as a file and by its size").with_mend("keep one"));
        }
        Ok(profile)
    }

    /// Reads a profile from a file. Errors name the file. Its `stock` file is looked for beside it.
    pub fn read_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let profile =
            file::load(path).and_then(|bytes| Self::read(&bytes)).map_err(|error| error.about(path.display()))?;
        match (&profile.settings.stock, path.parent()) {
            (Some(stock), Some(folder)) => {
                let beside = folder.join(stock);
                profile.with("stock", &beside.to_string_lossy())
            }
            _ => Ok(profile),
        }
    }

    /// Sets or overrides one key, as its flag would. `value` is the flag's text, or `true` or `false` for a switch.
    pub fn with(mut self, key: &str, value: &str) -> Result<Self, Error> {
        let key = key.replace('_', "-");
        let value = match value.parse() {
            Ok(is_on) => Value::Boolean(is_on),
            Err(_) => Value::String(value.to_owned()),
        };
        // Stock that is given in one way overrides that in the other.
        let overridden: &[&str] = match key.as_str() {
            "stock" => {
                self.settings.width = None;
                self.settings.length = None;
                &["width", "length"]
            }
            "width" => {
                self.settings.stock = None;
                &["stock"]
            }
            _ => &[],
        };
        self.flags.retain(|earlier| earlier.key != key && !overridden.contains(&earlier.key.as_str()));
        self.set(key, &value)?;
        Ok(self)
    }

    /// The flags that it stands for, without their dashes, each with its value if it takes one.
    pub fn flags(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        self.flags.iter().map(|flag| (flag.key.as_str(), flag.value.as_deref()))
    }

    /// The stock and the rules.
    ///
    /// # Errors
    ///
    /// `bad-profile` if it has no `width` and no `stock`, which [`Self::with`] can add; and those of
    /// [`Rack::read_file`] and [`Rules::check`].
    pub fn rules(&self) -> Result<Rules, Error> {
        let stock = match (self.settings.width, &self.settings.stock) {
            (Some(width), _) => Rules::new(width).with_report_units(self.settings.width_units),
            (None, Some(path)) => Rules::from_rack(Rack::read_file(path)?),
            (None, None) => {
                return Err(bad_profile("the profile has no width").with_mend("add one, such as width = \"24in\""));
            }
        };
        self.checked_rules(stock)
    }

    /// The rules for this rack, in place of any stock that the profile names. No file is opened.
    pub fn rules_on(&self, rack: Rack) -> Result<Rules, Error> {
        let mut unsized_stock = self.clone();
        unsized_stock.settings.length = None;
        unsized_stock.checked_rules(Rules::from_rack(rack))
    }

    fn checked_rules(&self, stock: Rules) -> Result<Rules, Error> {
        let rules = options::rules(&self.settings, stock);
        rules.check()?;
        Ok(rules)
    }

    /// How to read drawings.
    pub fn reading(&self) -> Reading {
        options::reading(&self.settings)
    }

    /// What a plan should save first.
    pub fn goal(&self) -> Goal {
        options::goal(&self.settings)
    }

    /// A search of the profile's effort, with no deadline. See [`Self::time_limit`].
    pub fn search(&self) -> Search {
        Search::default().with_effort(self.settings.effort.unwrap_or_default())
    }

    /// How long a whole run may search. Only the caller knows when that starts, for [`Search::with_deadline`].
    pub fn time_limit(&self) -> Option<Duration> {
        self.settings.time_limit
    }

    /// How to finish the pieces, lay them out and write them.
    pub fn export(&self) -> Export {
        options::export(&self.settings)
    }

    /// The machine for [`Job::gcode`]; `None` if the profile names none.
    pub fn machine(&self) -> Option<Machine> {
        options::machine(&self.settings)
    }

    /// The knife for [`Job::hpgl`].
    pub fn knife(&self) -> Knife {
        options::knife(&self.settings)
    }

    /// The job's plan as JSON, with what `plan-with` asks for. Finished pieces are there whenever they differ from the
    /// plan's: with joints, allowance or kerf.
    pub fn plan_json(&self, job: &Job) -> String {
        let extras = &self.settings.plan_with;
        let finished = job.finished();
        if extras.contains(&Extra::Placement) {
            job.to_json()
        } else if extras.contains(&Extra::Finished) || finished.plan.rules.changes_pieces() {
            finished.to_json()
        } else {
            finished.plan.to_json()
        }
    }

    fn set(&mut self, key: String, value: &Value) -> Result<(), Error> {
        check_key(&key, value)?;
        let text = flag_text(value);
        if text.contains(char::REPLACEMENT_CHARACTER) {
            let cause = format!("the value of {key} is not UTF-8 text");
            return Err(bad_profile(cause).with_mend("save the profile as UTF-8"));
        }
        let is_bare = BARE_KEYS.contains(&key.as_str());
        if is_bare && !value.is_bool() {
            return Err(not_accepted(&key, value, Refusal::NoSuchChoice));
        }
        self.settings.set(&key, &text).map_err(|refusal| not_accepted(&key, value, refusal))?;
        if !is_bare {
            self.flags.push(Flag { key, value: Some(text) });
        } else if value.as_bool() == Some(true) {
            self.flags.push(Flag { key, value: None });
        }
        Ok(())
    }
}

fn check_key(key: &str, value: &Value) -> Result<(), Error> {
    if value.is_table() {
        let cause = format!("[{key}] starts a section");
        return Err(bad_profile(cause).with_mend("drop the heading; all keys stand at the top"));
    }
    if PER_RUN.contains(&key) {
        let cause = format!("{key} belongs to one run");
        return Err(bad_profile(cause).with_mend(format!("give --{key} on the command line")));
    }
    if KEYS.contains(&key) {
        return Ok(());
    }
    let mend = match nearest_flag(&key.to_lowercase()) {
        Some(flag) => format!("did you mean {flag}?"),
        None => "keys are the flags of graincut split --help, without their dashes".to_owned(),
    };
    Err(bad_profile(format!("{key:?} is not a setting")).with_mend(mend))
}

fn nearest_flag(misspelt: &str) -> Option<&'static str> {
    let rated = KEYS.iter().chain(&PER_RUN).map(|flag| (strsim::jaro(misspelt, flag), *flag));
    let (similarity, flag) = rated.max_by(|(first, _), (second, _)| first.total_cmp(second))?;
    (similarity > LEAST_SIMILARITY).then_some(flag)
}

fn not_accepted(key: &str, value: &Value, refusal: Refusal) -> Error {
    let mend = match refusal {
        Refusal::Because(cause) => cause,
        Refusal::NoSuchChoice => format!("see --{key} in graincut split --help"),
    };
    bad_profile(format!("{key} = {value} is not accepted")).with_mend(mend)
}
