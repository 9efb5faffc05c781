//! Methods that are sound only if `monitor-exit` does not throw.
//!
//! ART's verifier follows no exception edge from that instruction, so it accepts a handler that
//! could not cope with the registers there. The edge is real here, since monitors may be
//! unbalanced. Taking it out of the code, and not just out of the proof, keeps the engines safe.

use dex_format::ir::{Code, Insn, Pc, Try};

/// Cuts each `monitor-exit` out of the try block that covers it, so that what it throws leaves the
/// method. Returns whether there was any.
pub fn uncover_monitor_exits(code: &mut Code) -> bool {
    let mut pieces = Vec::new();
    for block in &code.tries {
        let is_exit = |pc: &Pc| matches!(code.insns[pc.index()], Insn::MonitorExit { .. });
        let exits = (block.start.0..block.end.0).map(Pc).filter(is_exit);
        let mut start = block.start;
        for end in exits.chain([block.end]) {
            if start < end {
                let handlers = block.handlers.clone();
                pieces.push(Try {
                    start,
                    end,
                    handlers,
                });
            }
            start = end.next();
        }
    }
    let has_changed = pieces != code.tries;
    code.tries = pieces;
    has_changed
}
