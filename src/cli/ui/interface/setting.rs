//! Settings, which are the keys of a profile.

use std::collections::BTreeMap;

use graincut::{Error, Profile};
use serde::{Deserialize, Serialize};

/// Each key with the text that would follow its flag.
pub type Settings = BTreeMap<String, String>;

/// What the page needs to offer a key.
#[derive(Clone, Deserialize, Serialize)]
pub struct Setting {
    pub key: String,
    /// Its heading in the command's help.
    pub group: String,
    pub help: String,
    pub default: Option<String>,
    pub is_switch: bool,
    pub is_length: bool,
    pub choices: Vec<SettingChoice>,
    /// Whether `graincut export` takes it, so that it can change under a plan.
    pub is_for_export: bool,
}

#[derive(Clone, Deserialize, Serialize)]
pub struct SettingChoice {
    pub value: String,
    pub help: String,
}

/// The one way from settings to a profile. It refuses `stock`, the only key that would have the library open a file.
pub fn profile(settings: &Settings) -> Result<Profile, Error> {
    if settings.contains_key("stock") {
        return Err(Error::usage("bad-profile", "the page opens no file by its name")
            .with_mend("leave out stock, and choose the stock file in the page"));
    }
    settings.iter().try_fold(Profile::default(), |profile, (key, value)| profile.with(key, value))
}

/// The settings of a profile's file, without those that the page does not offer.
pub fn of_profile(bytes: &[u8], catalogue: &[Setting]) -> Result<(Settings, Vec<String>), Error> {
    let mut settings = Settings::new();
    let mut left_out = Vec::new();
    for (key, value) in Profile::read(bytes)?.flags() {
        if catalogue.iter().any(|setting| setting.key == key) {
            settings.insert(key.to_owned(), value.unwrap_or("true").to_owned());
        } else {
            left_out.push(key.to_owned());
        }
    }
    Ok((settings, left_out))
}
