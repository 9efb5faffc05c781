//! Nothing here is run, so these tests hold on any processor.

use iced_x86::{Decoder, DecoderOptions, FlowControl, Instruction, Mnemonic};

use super::listing::Listing;
use super::{Function, Polished, peephole, place};

fn bytes_of(hex: &str) -> Vec<u8> {
    let digits: Vec<u8> = hex.bytes().filter(|&digit| digit != b' ').collect();
    let byte = |pair: &[u8]| u8::from_str_radix(str::from_utf8(pair).unwrap(), 16).unwrap();
    digits.chunks(2).map(byte).collect()
}

fn polish(hex: &str, table_ends: &[u32], confines_jumps: bool) -> Polished {
    let function = Function {
        bytes: &bytes_of(hex),
        stub_calls: Vec::new(),
        table_ends: table_ends.to_vec(),
        hot_loops: Vec::new(),
    };
    let mut listing = Listing::decode(&function).unwrap();
    peephole::run(&mut listing, &[]);
    place::run(&listing, &function, confines_jumps).unwrap()
}

#[track_caller]
fn becomes(before: &str, after: &str) {
    assert_eq!(polish(before, &[], false).bytes, bytes_of(after));
}

#[track_caller]
fn stays(code: &str) {
    becomes(code, code);
}

#[test]
fn a_load_joins_its_only_user() {
    // mov ecx, [rdi + 8]; cmp esi, ecx; ret
    becomes("8b4f08 39ce c3", "3b7708 c3");
    // mov eax, [rdi + 8]; movsxd rax, eax; ret
    becomes("8b4708 4863c0 c3", "48634708 c3");
    // The first with eax, which is returned.
    stays("8b4708 39c6 c3");
    // cmp rsi, rcx would read four bytes more.
    stays("8b4f08 4839ce c3");
}

#[test]
fn a_register_is_live_round_a_loop() {
    // top: add eax, ecx; mov ecx, [rdi + 8]; cmp esi, ecx; jb top; ret
    stays("01c8 8b4f08 39ce 72f7 c3");
}

#[test]
fn only_a_narrow_index_needs_no_widening() {
    // add esi, 1; mov eax, esi; mov eax, [rdi + rax * 4]; ret
    becomes("83c601 89f0 8b0487 c3", "83c601 8b04b7 c3");
    // An argument may have anything in its high half.
    stays("89f0 8b0487 c3");
    // So may what comes round a loop: add rsi, 1; jb to the copy.
    stays("83c601 89f0 8b0487 4883c601 72f5 c3");
}

#[test]
fn a_copy_stays_if_its_source_changes() {
    // mov rax, rsi; add rsi, 1; mov eax, [rax]; ret
    stays("4889f0 4883c601 8b00 c3");
}

#[test]
fn a_reload_stays_if_a_jump_leads_to_it() {
    // mov [rsp + 8], rax; mov rax, [rsp + 8]; ret
    becomes("4889442408 488b442408 c3", "4889442408 c3");
    stays("7205 4889442408 488b442408 c3");
}

#[test]
fn a_table_and_a_constant_follow_the_code() {
    // jmp next; lea rcx, [table]; jmp rcx; table: the mov; mov eax, [constant]; ret; constant
    let before = "e900000000 488d0d02000000 ffe1 04000000 8b0501000000 c3 2a000000";
    let after = "eb00 488d0d02000000 ffe1 04000000 8b0504000000 c3 cccccc 2a000000";
    assert_eq!(polish(before, &[18], false).bytes, bytes_of(after));
}

#[test]
fn jumps_keep_within_windows_and_reach_their_targets() {
    const CHECKS: usize = 60;
    let mut code = String::new();
    for later in (0..CHECKS as u32).rev() {
        // add eax, [rdi + 256]; cmp eax, esi; jae to the ret
        code += &format!("038700010000 39f0 0f83{:08x}", (14 * later).swap_bytes());
    }
    let polished = polish(&(code + "c3"), &[], true);
    let decoder = Decoder::new(64, &polished.bytes, DecoderOptions::NONE);
    let instructions: Vec<Instruction> = decoder.into_iter().collect();
    let end = instructions.last().unwrap();
    assert_eq!(end.mnemonic(), Mnemonic::Ret);
    let mut sizes = Vec::new();
    for [comparison, jump] in instructions.array_windows() {
        if jump.flow_control() == FlowControl::ConditionalBranch {
            assert_eq!(comparison.ip() / 32, jump.next_ip() / 32);
            assert_eq!(jump.near_branch_target(), end.ip());
            sizes.push(jump.len());
        }
    }
    assert_eq!((sizes.len(), sizes[0], sizes[CHECKS - 1]), (CHECKS, 6, 2));
    assert_eq!(
        polished.moves.follow(14 * CHECKS as u32 + 1),
        end.next_ip32()
    );
}
