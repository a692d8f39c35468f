//! The manual against the product: its commands run, its transcripts are true, its links lead somewhere, and its list
//! of codes is the source's.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::runner::{Folder, repository_file};

fn files_under(folder: &str, extension: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut folders = vec![PathBuf::from(repository_file(folder))];
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|found| found == extension) {
                files.push(path);
            }
        }
    }
    files.sort();
    files
}

fn pages() -> Vec<PathBuf> {
    let outside = ["README.md", "CHANGELOG.md", "samples/README.md", "benches/README.md"];
    outside.map(repository_file).map(PathBuf::from).into_iter().chain(files_under("docs", "md")).collect()
}

/// The language and content of each fenced block.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect()
}

/// What a page promises, as trycmd reads it.
///
/// A `console` block is a transcript. In an `sh` block, each command on a sample must succeed, and must print the `text`
/// block that follows it, if one does.
fn transcript(page: &str) -> String {
    let blocks = blocks(page);
    let mut transcript = String::new();
    for (index, &(language, content)) in blocks.iter().enumerate() {
        if language == "console" {
            transcript += content;
        }
        if language != "sh" {
            continue;
        }
        let output = blocks.get(index + 1).filter(|next| next.0 == "text").map_or("...\n", |next| next.1);
        let commands = content.replace("\\\n", " ").replace("cargo run --release --", "graincut");
        for command in commands.lines().filter(|line| line.starts_with("graincut ") && line.contains(" samples/")) {
            transcript += &format!("$ {command}\n{output}");
        }
    }
    // trycmd takes a blank line after an output as that output's last line break.
    transcript.replace("\n$ ", "\n\n$ ") + "\n"
}

#[test]
fn commands_on_the_samples_run_and_print_what_the_pages_show() {
    let folder = Folder::new();
    let mut commands = 0;
    for (number, page) in pages().iter().enumerate() {
        let transcript = transcript(&fs::read_to_string(page).unwrap());
        let count = transcript.lines().filter(|line| line.starts_with("$ ")).count();
        if count == 0 {
            continue;
        }
        commands += count;
        // trycmd runs the commands of NAME.md in the folder NAME.in.
        let name = format!("{}-{number}", page.file_stem().unwrap().display());
        folder.write(&format!("{name}.md"), format!("```console\n{transcript}```\n"));
        fs::create_dir_all(folder.path(&format!("{name}.in/samples"))).unwrap();
        for sample in fs::read_dir(repository_file("samples")).unwrap().map(Result::unwrap) {
            fs::copy(sample.path(), folder.path(&format!("{name}.in/samples")).join(sample.file_name())).unwrap();
        }
    }
    assert!(commands >= 15, "only {commands} commands were found");
    let binary = PathBuf::from(env!("CARGO_BIN_EXE_graincut"));
    trycmd::TestCases::new().register_bin("graincut", binary).case(folder.path("*.md")).run();
}

#[test]
fn each_guide_has_a_picture_and_only_commands_that_are_run() {
    let readme = fs::read_to_string(repository_file("README.md")).unwrap();
    let guides = files_under("docs/guides", "md");
    assert!(guides.len() >= 6);
    for guide in guides {
        let name = guide.file_name().unwrap().to_str().unwrap();
        let text = fs::read_to_string(&guide).unwrap();
        assert!(readme.contains(&format!("(docs/guides/{name})")), "the README does not lead to {name}");
        assert!(text.contains("](../images/"), "{name} has no picture");

        // A command stands on one line, since no way to continue it works in every shell of Windows and Unix.
        let scripts = blocks(&text).into_iter().filter(|(language, _)| *language != "text");
        let shown: Vec<&str> = scripts.flat_map(|(_, content)| content.lines()).collect();
        let transcript = transcript(&text);
        let run: Vec<&str> = transcript.lines().filter_map(|line| line.strip_prefix("$ ")).collect();
        assert!(!run.is_empty(), "{name} has no command");
        assert_eq!(shown, run, "{name}");
    }
}

/// The anchors that a page's headings get on GitHub.
fn anchors(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let titles = text.lines().filter(|line| line.starts_with('#')).map(|line| line.trim_start_matches(['#', ' ']));
    let is_kept = |letter: &char| letter.is_alphanumeric() || " -_".contains(*letter);
    titles.map(|title| title.to_lowercase().chars().filter(is_kept).collect::<String>().replace(' ', "-")).collect()
}

#[test]
fn links_and_source_paths_lead_somewhere() {
    let mut broken = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for target in targets.filter(|target| !target.starts_with("http")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            if !file.exists() || !anchor.is_empty() && !anchors(&file).iter().any(|found| found == anchor) {
                broken.push(format!("{}: {target}", page.display()));
            }
        }
        for path in text.split("`src/").skip(1).filter_map(|rest| Some(rest.split_once('`')?.0)) {
            if !Path::new(&repository_file("src")).join(path).exists() {
                broken.push(format!("{}: src/{path}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

/// What stands before a code where it is made.
const BEFORE_A_CODE: [&str; 15] = [
    "::input(",
    "::usage(",
    "Warning::new(",
    "Fault::new(",
    "::at(",
    "warn(",
    "code:",
    "CODE: &str =",
    "ErrorKind::Input,",
    "ErrorKind::Output,",
    "ErrorKind::Usage,",
    "ErrorKind::Infeasible,",
    "ErrorKind::Fault,",
    "ErrorKind::GaveUp,",
    "impossible(",
];
/// What stands before the name or value of an SVG attribute that is written.
const BEFORE_AN_ATTRIBUTE: [&str; 3] = [".set(", ".assign(", ".set(\"font-family\","];
/// Hyphenated words in the source that are no codes.
const NO_CODES: [&str; 8] =
    ["no-store", "same-origin", "graincut-job", "graincut-plan", "kebab-case", "in-place", "lines-arcs", "min-neck"];

/// Each literal that could be a code, with the source before it. Comments and tests are left out.
fn words_in(source: &str) -> Vec<(String, String)> {
    let product = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code = product.lines().map(str::trim).filter(|line| !line.starts_with("//")).collect::<Vec<_>>().join(" ");
    let is_word = |word: &str| {
        word.starts_with(|first: char| first.is_ascii_lowercase())
            && word.chars().all(|letter| letter.is_ascii_lowercase() || letter == '-')
    };
    let literal = |(start, _): (usize, &str)| {
        let (word, _) = code[start + 1..].split_once('"')?;
        let before = &code[code.floor_char_boundary(start.saturating_sub(40))..start];
        is_word(word).then(|| (word.to_owned(), before.trim_end().to_owned()))
    };
    code.match_indices('"').filter_map(literal).collect()
}

#[test]
fn the_page_of_codes_lists_exactly_those_of_the_source() {
    let page = fs::read_to_string(repository_file("docs/messages.md")).unwrap();
    let first_cells = page.lines().filter_map(|row| row.strip_prefix("| `")?.split(" | ").next());
    let listed: BTreeSet<&str> =
        first_cells.flat_map(|cell| cell.split(", ")).map(|code| code.trim_matches('`')).collect();

    let help = Folder::new().run("split --help").exits(0).stdout;
    let mut all_words = BTreeSet::new();
    let mut unlisted = BTreeSet::new();
    for file in files_under("src", "rs") {
        let name = file.strip_prefix(repository_file("src")).unwrap().to_str().unwrap().replace('\\', "/");
        if name.contains("tests") {
            continue;
        }
        for (word, before) in words_in(&fs::read_to_string(&file).unwrap()) {
            let follows = |starts: &[&str]| starts.iter().any(|start| before.ends_with(start));
            // Codes also stand in tables, so any hyphenated word is suspect, unless it is a flag, a flag's value or
            // a word of SVG or CSS.
            let is_foreign = help.contains(&word) || follows(&BEFORE_AN_ATTRIBUTE) || name.starts_with("import/svg/");
            let is_suspect = word.contains('-') && !is_foreign && !NO_CODES.contains(&word.as_str());
            if (follows(&BEFORE_A_CODE) || is_suspect) && !listed.contains(word.as_str()) {
                unlisted.insert(format!("{word} in {name}"));
            }
            all_words.insert(word);
        }
    }
    assert!(unlisted.is_empty(), "add these to docs/messages.md, or to NO_CODES: {unlisted:#?}");
    let gone: Vec<_> = listed.iter().filter(|code| !all_words.contains(**code)).collect();
    assert!(gone.is_empty(), "docs/messages.md lists codes that the source lacks: {gone:?}");
}
