//! `call --batch`.

use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::{CALLS, command, finish};

#[test]
fn each_call_fails_alone() {
    let calls = r#"{"method": "t.Calls.next", "id": "first"}
        {"method": "t.Calls.divide", "args": [1, 0]}
        {"method": "t.Calls.next",
        {"method": "t.Calls.nxt"}
        {"method": "t.Calls.add", "arguments": []}
        {"method": "t.Calls.say", "args": ["noise"]}
        {"method": "t.Calls.next"}
        {"method": "t.Calls.spin"}
        {"method": "t.Calls.greet", "this": ["dear"], "args": ["you"]}
        {"method": "t.Calls.exit", "args": [3]}
        {"method": "t.Calls.next"}
        {"method": "t.Calls.caller", "caller": "a.B.c"}
        {"method": "t.Calls.over", "args": ["1"]}"#;
    let ran = finish(
        &mut command(&["call", CALLS, "--batch", "-", "--timeout", "2"]),
        calls.as_bytes(),
    );
    let answers = ran.json();
    assert_eq!(ran.status, 1, "{ran:?}");
    assert_eq!(answers.len(), 13, "{ran:?}");
    assert_eq!(answers[0], json!({"id": "first", "result": 1}));
    assert_eq!(answers[1]["exception"]["message"], "divide by zero");
    for (line, text) in [
        (3, "invalid JSON"),
        (4, "next()I"),
        (5, "\"arguments\""),
        (8, "timed out"),
        (10, "status 3"),
    ] {
        let answer = &answers[line - 1];
        assert!(answer["error"].as_str().unwrap().contains(text), "{answer}");
        assert_eq!(answer["line"], line);
    }
    // The VM keeps its state through failures, and starts afresh after an exit.
    let results = [5, 6, 8, 10, 11, 12].map(|at| answers[at]["result"].clone());
    assert_eq!(
        json!(results),
        json!([null, 2, "dear you", 1, "a.B.c(Unknown Source)", "String"])
    );
}

/// The part nearly fits at every place, so the search would take minutes.
#[test]
fn a_long_search_in_a_native_is_timed_out() {
    let half = "a".repeat(250_000);
    let search = json!({
        "method": "Ljava/lang/String;->indexOf(Ljava/lang/String;)I",
        "this": half.repeat(8),
        "args": [format!("{half}b{half}")],
    });
    let ran = finish(
        &mut command(&["call", CALLS, "--batch", "-", "--timeout", "1"]),
        search.to_string().as_bytes(),
    );
    let error = ran.json()[0]["error"].to_string();
    assert!(error.contains("timed out"), "{error}");
}

#[test]
fn files_are_taken_as_people_save_them() {
    let text = "[\"é😀\\ud800\"]\n\n  \n{\"args\": [\"\u{10a}\"]}";
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{}\r\n", text.replace('\n', "\r\n"));
    let forms = [
        text.into(),
        text.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        marked
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect(),
        marked.into(),
    ];
    for form in forms {
        let ran = finish(
            &mut command(&["call", "--batch", CALLS, "t.Calls.echo"]),
            &form,
        );
        ran.prints("{\"result\": \"é😀\\ud800\"}\n{\"result\": \"\u{10a}\"}");
    }
    let latin_1 = b"[\"\xe9\"]\n[\"e\"]\n";
    let mut echo = command(&["call", CALLS, "t.Calls.echo", "--batch"]);
    let answers = finish(&mut echo, latin_1).json();
    assert!(answers[0]["error"].as_str().unwrap().contains("UTF-8"));
    assert_eq!(answers[1]["result"], "e");
}

#[test]
fn a_call_is_answered_before_the_next_is_read() {
    let mut child = command(&["call", CALLS, "t.Calls.next", "--batch"])
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    for count in 1..4 {
        input.write_all(b"[]\r\n").unwrap();
        assert_eq!(
            lines.next().unwrap().unwrap(),
            format!("{{\"result\": {count}}}")
        );
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_line_past_a_limit_fails_alone() {
    let long = format!("[\"{}\", 1]", "a".repeat(16 << 20));
    let crowded = format!("[[{}0], 1]", "0,".repeat(1 << 21));
    let input = format!("{long}\n{crowded}\n[[66], 42]\n");
    let mut call = command(&["call", crate::DECODER, "demo.Decoder.xor", "--batch", "-"]);
    let ran = finish(&mut call, input.as_bytes());
    ran.reports(1, &["limit of 16777216 bytes", "limit of 2097152 values"]);
    assert_eq!(ran.json()[2]["result"], "h");
}
