//! Holds code to limits of time and memory, and stops it from another thread.
//!
//! `cargo run --example limits`

use std::thread;
use std::time::Duration;

use dexlift::{Error, Vm};

const DEX: &[u8] = include_bytes!("decoder.dex");

fn main() -> Result<(), Error> {
    let mut vm = Vm::builder()
        .max_heap(16 << 20)
        .timeout(Duration::from_millis(50))
        .build()?;
    vm.load_bytes("decoder.dex", DEX)?;
    let outcome = vm.call("demo.Decoder.checksum", &[i32::MAX.into()]);
    assert!(matches!(outcome, Err(Error::Timeout)));
    println!("two billion rounds: {outcome:?}");

    let mut vm = Vm::builder().build()?;
    vm.load_bytes("decoder.dex", DEX)?;
    let interrupter = vm.interrupter();
    thread::spawn(move || {
        while !interrupter.interrupt() {
            thread::sleep(Duration::from_millis(10));
        }
    });
    let outcome = vm.call("demo.Decoder.checksum", &[i32::MAX.into()]);
    assert!(matches!(outcome, Err(Error::Interrupted)));
    println!("two billion rounds: {outcome:?}");

    // A VM that was stopped can go on.
    println!(
        "ten rounds: {:?}",
        vm.call("demo.Decoder.checksum", &[10.into()])?
    );
    Ok(())
}
