//! Where in a cache line to start a function, so that its hot loops span as few lines as they can.
//!
//! Cranelift does not align loops, and one more line can double the time of a small one.

use std::ops::Range;

use cranelift_codegen::CompiledCode;

pub const CACHE_LINE: u32 = 64;
/// The alignment that the constants within a function need.
const ALIGNMENT: u32 = 16;

/// A source location of this number plus `n` marks an instruction of the function's `n`th loop.
/// Locations below it are free for other uses.
pub const FIRST_LOOP_MARK: u32 = 1 << 30;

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
