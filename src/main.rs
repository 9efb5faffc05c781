//! The `dexlift` command.

use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;

use dex_runtime::jdk::{Jdk, map_file};
use dex_runtime::{Config, Halt, JResult, OwnedVm, Thread, Vm};

fn run_main(thread: &Thread, file: &str, class: &str, args: &[String]) -> JResult<()> {
    let loader = thread.create_system_loader(file)?;
    let unit =
        map_file(Path::new(file)).and_then(dex_format::DexFile::parse).map_err(|error| thread.malformed(error))?;
    loader.add_unit(thread.vm, Arc::new(unit));
    let class = thread.load_class(loader, &format!("L{};", class.replace('.', "/")))?;
    let main = class.find_method("main", "([Ljava/lang/String;)V");
    let main = main.ok_or_else(|| thread.throw("java/lang/NoSuchMethodError", "main"))?;
    let args = thread.new_object_array(thread.vm.known().string, args, |arg| thread.new_string(arg))?;
    thread.call(main, &[args.into()]).map(drop)
}

fn run(args: &[String]) -> Result<u8, String> {
    let option = |name: &str| args.iter().position(|arg| arg == name);
    let file = args.iter().find(|arg| arg.ends_with(".dex")).ok_or("usage: dexlift run FILE.dex --main CLASS")?;
    let class = option("--main").and_then(|at| args.get(at + 1)).map_or("Main", String::as_str);
    let rest = option("--").map_or(&[][..], |at| &args[at + 1..]);
    let config = Config { gc_stress: option("--gc-stress").is_some(), ..Config::default() };
    let jdk = if option("--no-jdk").is_some() { None } else { Jdk::find() };
    let owner = OwnedVm::new(config, jdk, Box::new(dex_interp::Interpreter))?;
    let failed = owner.get().attach()?.enter(|thread| {
        let failed = run_main(thread, file, class, rest).is_err();
        thread.dispatch_uncaught();
        thread.finish_program().is_err() || failed
    });
    Ok(if let Some(Halt::Exit(status)) = owner.get().halted() { status as u8 } else { failed.into() })
}

fn main() -> ExitCode {
    let builder = std::thread::Builder::new().stack_size(Vm::native_stack_size(Config::default().stack_size));
    let status = builder.spawn(|| run(&std::env::args().collect::<Vec<_>>())).map(|thread| thread.join());
    match status {
        Ok(Ok(Ok(status))) => status.into(),
        Ok(Ok(Err(message))) => {
            eprintln!("dexlift: {message}");
            2.into()
        }
        _ => 2.into(),
    }
}
