//! A file that travels inside a request or a reply.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use graincut::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Its name is only ever shown, and never opened.
#[derive(Clone, Serialize, Deserialize)]
pub struct Attachment {
    pub name: String,
    #[serde(rename = "base64", serialize_with = "encode", deserialize_with = "decode")]
    pub bytes: Vec<u8>,
}

impl Attachment {
    /// The most bytes of a file that the page opens. A browser holds it several times over.
    pub const MOST_BYTES: usize = 48_000_000;

    pub fn checked(name: &str, bytes: Vec<u8>) -> Result<Self, Error> {
        if bytes.len() > Self::MOST_BYTES {
            let message = format!("the page opens files of at most {} bytes", Self::MOST_BYTES);
            return Err(Error::input("file-too-large", message).with_mend("use graincut split, which reads more"));
        }
        Ok(Self { name: name.to_owned(), bytes })
    }

    /// The name without its extension, in letters that are safe in any file's name.
    pub fn stem(&self) -> String {
        let stem = self.name.rsplit_once('.').map_or(self.name.as_str(), |(stem, _)| stem);
        let safe = safe_name(stem);
        let trimmed = safe.trim_matches(['_', '-']);
        if trimmed.is_empty() { "job".to_owned() } else { trimmed.to_owned() }
    }
}

pub fn safe_name(text: &str) -> String {
    const MOST_LETTERS: usize = 60;
    let safe = |letter: char| if letter.is_alphanumeric() || letter == '-' { letter } else { '_' };
    text.chars().take(MOST_LETTERS).map(safe).collect()
}

fn encode<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&STANDARD.encode(bytes))
}

fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
    STANDARD.decode(String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
}
