//! Where in a cache line to start a function, so that its hot loops span as few lines as they can.
//!
//! Cranelift does not align loops, and one more line can double the time of a small one. Where
//! `polish` applies, it aligns each loop instead.

use std::ops::Range;

use cranelift_codegen::CompiledCode;

pub const CACHE_LINE: u32 = 64;
/// The alignment that the constants within a function need.
const ALIGNMENT: u32 = 16;
/// The trips for each call that repay the padding before a loop.
const HOT: f32 = 4.0;

/// A source location of this number plus `n` marks an instruction of the function's `n`th loop.
/// Locations below it are free for other uses.
pub const FIRST_LOOP_MARK: u32 = 1 << 30;

/// x86-64's recommended instructions that do nothing, by length.
const NOPS: [&[u8]; 9] = [
    &[0x90],
    &[0x66, 0x90],
    &[0x0F, 0x1F, 0x00],
    &[0x0F, 0x1F, 0x40, 0x00],
    &[0x0F, 0x1F, 0x44, 0x00, 0x00],
    &[0x66, 0x0F, 0x1F, 0x44, 0x00, 0x00],
    &[0x0F, 0x1F, 0x80, 0x00, 0x00, 0x00, 0x00],
    &[0x0F, 0x1F, 0x84, 0x00, 0x00, 0x00, 0x00, 0x00],
    &[0x66, 0x0F, 0x1F, 0x84, 0x00, 0x00, 0x00, 0x00, 0x00],
];

/// Adds this many bytes of those.
pub fn add_nops(code: &mut Vec<u8>, mut bytes: usize) {
    while bytes > 0 {
        let length = bytes.min(NOPS.len());
        code.extend_from_slice(NOPS[length - 1]);
        bytes -= length;
    }
}

/// The bytes to leave between the start of a cache line and the function.
pub fn padding(code: &CompiledCode, loop_frequencies: &[f32]) -> u32 {
    let spans = loop_spans(code, loop_frequencies.len());
    let cost = |padding: u32| {
        let mut cost = 0.0_f32;
        for (span, frequency) in spans.iter().zip(loop_frequencies) {
            let Some(span) = span else { continue };
            let first_line = (span.start + padding) / CACHE_LINE;
            let end_line = (span.end + padding).div_ceil(CACHE_LINE);
            cost += (end_line - first_line) as f32 * frequency;
        }
        cost
    };
    let choices = (0..CACHE_LINE).step_by(ALIGNMENT as usize);
    choices
        .min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
        .unwrap_or(0)
}

/// Where the loops are that go round a few times for each call.
pub fn hot_loops(code: &CompiledCode, loop_frequencies: &[f32]) -> Vec<Range<u32>> {
    let spans = loop_spans(code, loop_frequencies.len()).into_iter();
    let hot = spans
        .zip(loop_frequencies)
        .filter(|&(_, &frequency)| frequency >= HOT);
    hot.filter_map(|(span, _)| span).collect()
}

/// The first run of each loop's instructions. Those that come much later are its slow paths.
fn loop_spans(code: &CompiledCode, loops: usize) -> Vec<Option<Range<u32>>> {
    let mut spans: Vec<Option<Range<u32>>> = vec![None; loops];
    for location in code.buffer.get_srclocs_sorted() {
        let Some(index) = location.loc.bits().checked_sub(FIRST_LOOP_MARK) else {
            continue;
        };
        // An instruction with no mark has the greatest location of all.
        let Some(span) = spans.get_mut(index as usize) else {
            continue;
        };
        let span = span.get_or_insert(location.start..location.end);
        if location.start <= span.end + ALIGNMENT {
            span.end = location.end;
        }
    }
    spans
}
