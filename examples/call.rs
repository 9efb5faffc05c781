//! Calls the methods of a DEX file with Rust values, and supplies one of them from Rust.
//!
//! `cargo run --example call`

use dexlift::{Error, Value, Vm};

fn main() -> Result<(), Error> {
    let mut vm = Vm::builder()
        .native("demo.Decoder.deviceKey", |_| Ok(Value::Int(0x2a)))
        .build()?;
    vm.load_bytes("decoder.dex", include_bytes!("decoder.dex"))?;

    let secret: &[u8] = &[0x42, 0x4f, 0x46, 0x46, 0x45];
    let text = vm.call("demo.Decoder.unlock", &[secret.into()])?;
    assert_eq!(text.as_str(), Some("hello"));
    println!("unlocked: {text:?}");

    match vm.call("demo.Decoder.unlock", &[Value::Null]) {
        Err(Error::Exception(thrown)) => println!("{thrown}, at {}", thrown.stack_trace()[0]),
        other => panic!("null was accepted: {other:?}"),
    }
    Ok(())
}
