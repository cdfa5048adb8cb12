use std::fs;
use std::io::Write;

use smpi_input::{LineReader, OutputFile, read_text};

fn as_people_save(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    vec![
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.chars().map(|c| c as u8).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
    ]
}

#[test]
fn both_readers_give_the_same_lines_however_a_file_was_saved() {
    let text: String = (0..9000).map(|n| format!("café {n}\n\n")).collect::<String>()
        + &"long".repeat(20_000)
        + "\n";
    let expected: Vec<&str> = text.lines().collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    for bytes in as_people_save(&text) {
        fs::write(&file, bytes).unwrap();
        assert!(read_text(&file).unwrap().text().lines().eq(expected.iter().copied()));
        let mut reader = LineReader::open(&file).unwrap();
        for line in &expected {
            assert_eq!(reader.next_line().unwrap(), Some(*line));
        }
        assert_eq!(reader.next_line().unwrap(), None);
        assert_eq!(reader.line_number(), expected.len());
    }
}

#[test]
fn binary_and_missing_files_are_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("input");
    assert!(read_text(&path).unwrap_err().to_string().contains("input: cannot read"));
    fs::write(&path, b"\x7fELF\0\0").unwrap();
    assert!(read_text(&path).unwrap_err().to_string().contains("input: this is not a text"));
    assert!(LineReader::open(&path).unwrap().advance().is_err());
}

#[test]
fn output_appears_on_commit_and_never_otherwise() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    OutputFile::save(&path, "old").unwrap();
    let mut abandoned = OutputFile::create(&path).unwrap();
    abandoned.write_all(b"half").unwrap();
    abandoned.flush().unwrap();
    drop(abandoned);
    assert_eq!(fs::read(&path).unwrap(), b"old");

    let mut file = OutputFile::create(&path).unwrap();
    (0..100_000).for_each(|_| file.write_all(b"new").unwrap());
    file.commit().unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "new".repeat(100_000));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
