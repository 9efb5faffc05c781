//! The embedding API.

use std::io::Write;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use dexlift::{Builder, Engine, Error, Exception, Interrupter, Object, Value, Vm};

fn loaded(builder: Builder) -> Vm {
    let mut vm = builder.build().unwrap();
    assert!(vm.load("tests/samples/calls.dex").unwrap().is_empty());
    vm
}

/// The result of a call that must succeed.
#[track_caller]
fn call(vm: &mut Vm, method: &str, args: &[Value]) -> Value {
    vm.call(method, args).unwrap()
}

fn thrown(result: Result<Value, Error>) -> Exception {
    let Err(Error::Exception(exception)) = result else {
        panic!("{result:?}")
    };
    exception
}

#[track_caller]
fn assert_refused(result: Result<Value, Error>, text: &str) {
    let Err(Error::Argument(why) | Error::Lookup(why)) = result else {
        panic!("{result:?}")
    };
    assert!(why.contains(text), "{why}");
}

#[derive(Clone, Default)]
struct Captured(Arc<Mutex<Vec<u8>>>);

impl Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

#[test]
fn every_kind_of_value_comes_back_as_it_went() {
    let mut vm = loaded(Vm::builder());
    let scalars = [
        true.into(),
        (-1i8).into(),
        0xffffu16.into(),
        (-2i16).into(),
        3.into(),
        i64::MIN.into(),
        0.5f32.into(),
        (-0.25).into(),
    ];
    let strings = [Value::Null, "é\0😀".into(), Value::Utf16(vec![0xd800])];
    let arrays = [
        (&[true, false]).into(),
        (&[0u8, 255]).into(),
        (&[7u16]).into(),
        (&[-7i16]).into(),
        (&[1, 2]).into(),
    ];
    let more = [
        (&[1i64 << 40]).into(),
        (&[1.5f32]).into(),
        (&[2.5]).into(),
        Value::Array(vec![Value::Null, (&["a"]).into()]),
    ];
    for value in [&scalars[..], &strings, &arrays, &more].concat() {
        let same = call(&mut vm, "t.Calls.same", std::slice::from_ref(&value));
        assert_eq!(same, value);
    }
}

#[test]
fn arguments_are_converted_if_they_fit_and_refused_if_not() {
    let mut vm = loaded(Vm::builder());
    assert_eq!(call(&mut vm, "t.Calls.boxed", &[5.into()]), Value::Long(5));
    let inverted = call(&mut vm, "t.Calls.invert", &[(&[1, -1]).into()]);
    assert_eq!(inverted.as_bytes(), Some(&[0xfe, 0][..]));
    assert_refused(
        vm.call("t.Calls.add", &[1.into(), (1i64 << 31).into()]),
        "argument 2",
    );
    assert_refused(vm.call("t.Calls.echo", &[1.into()]), "java.lang.String");
    assert_refused(vm.call("t.Calls.grid", &[(&["a"]).into()]), "int[]");
    assert_refused(
        vm.call("t.Calls.greet", &["a".into(), "b".into()]),
        "the receiver",
    );
    assert_refused(vm.call("t.Calls.add", &[]), "takes 2");
    assert_refused(
        vm.call("java.lang.Object.internalClone", &["a".into()]),
        "no such method",
    );
}

#[test]
fn overloads_are_chosen_by_type() {
    let mut vm = loaded(Vm::builder());
    for (value, expected) in [
        (1.into(), "int"),
        (1i64.into(), "long"),
        (Value::Null, "String"),
    ] {
        let chosen = call(&mut vm, "t.Calls.over", &[value]);
        assert_eq!(chosen.as_str(), Some(expected));
    }
    assert_refused(vm.call("t.Calls.over", &[1i8.into()]), "ambiguous");
}

#[test]
fn objects_survive_collections_and_belong_to_one_vm() {
    let mut vm = loaded(Vm::builder().max_heap(32 << 20));
    let object = vm.call("t.Calls.<init>", &["dear".into()]).unwrap();
    let array = vm.allocate("byte[]", &(&[1u8]).into()).unwrap();
    vm.call("t.Calls.invert", &[(&array).into()]).unwrap();
    vm.call("java.lang.System.gc", &[]).unwrap();
    assert_eq!(vm.read(&array).unwrap(), Value::Bytes(vec![0xfe]));
    let receiver = std::slice::from_ref(&object);
    let text = call(&mut vm, "java.lang.Object.toString", receiver);
    assert_eq!(text.as_str(), Some("Calls(dear)"));
    drop(vm);
    assert_eq!(object.as_object().unwrap().class(), "t.Calls");
    assert_refused(
        loaded(Vm::builder()).call("t.Calls.same", &[object]),
        "another VM",
    );
}

#[test]
fn what_a_vm_has_returned_outlives_it() {
    let mut vm = loaded(Vm::builder());
    let object = call(&mut vm, "java.lang.Object.<init>", &[]);
    let exception = thrown(vm.call("java.lang.Integer.parseInt", &["x".into()]));
    let interrupter = vm.interrupter();
    let describe = || format!("{object:?} {exception} {exception:?}");
    let before = describe();
    drop(vm);
    // Another VM is likely to be given the same memory.
    let mut next = loaded(Vm::builder());
    assert_eq!(describe(), before);
    assert!(!interrupter.interrupt());
    let throwable = exception.object().unwrap();
    assert_eq!(throwable.class(), "java.lang.NumberFormatException");
    assert_refused(next.read(throwable), "another VM");
}

#[test]
fn the_library_s_methods_can_be_called() {
    let mut vm = Vm::builder().build().unwrap();
    let list = vm.call("java.util.ArrayList.<init>", &[]).unwrap();
    let is_added = call(&mut vm, "java.util.List.add", &[list, "item".into()]);
    assert_eq!(is_added.as_bool(), Some(true));
    let buffer = vm.allocate("byte[]", &(&[0u8; 4]).into()).unwrap();
    vm.call("java.util.Arrays.fill", &[(&buffer).into(), 7u8.into()])
        .unwrap();
    assert_eq!(vm.read(&buffer).unwrap().as_bytes(), Some(&[7u8; 4][..]));
}

#[test]
fn exceptions_and_limits_are_errors_that_the_vm_survives() {
    let mut vm = loaded(Vm::builder().max_heap(16 << 20).stack_size(256 << 10));
    let exception = thrown(vm.call("t.Calls.wrap", &[]));
    assert_eq!(
        exception.to_string(),
        r"java.lang.IllegalStateException: bad\u001b[2J"
    );
    let innermost = &exception.cause().unwrap().stack_trace()[0];
    assert!(innermost.starts_with("t.Calls.divide(Calls.java:"));
    let too_large = thrown(vm.call("t.Calls.hog", &[32.into()]));
    assert_eq!(too_large.class(), "java.lang.OutOfMemoryError");
    let too_deep = thrown(vm.call("t.Calls.deep", &[1_000_000.into()]));
    assert_eq!(too_deep.class(), "java.lang.StackOverflowError");
    assert_eq!(vm.call("t.Calls.next", &[]).unwrap(), Value::Int(1));
    for method in ["t.Calls.exit", "t.Calls.deep"] {
        assert!(matches!(vm.call(method, &[3.into()]), Err(Error::Exit(3))));
    }
}

#[test]
fn a_call_can_be_timed_out_or_interrupted_under_every_engine() {
    for engine in [Engine::Interpreter, Engine::Tiered, Engine::Jit] {
        let mut vm = loaded(
            Vm::builder()
                .engine(engine)
                .stdout(std::io::sink())
                .timeout(Duration::from_millis(100)),
        );
        assert!(matches!(vm.call("t.Calls.spin", &[]), Err(Error::Timeout)));
        assert!(matches!(
            vm.run_main("t.Main", &["deadlock"]),
            Err(Error::Timeout)
        ));

        let mut vm = loaded(Vm::builder().engine(engine));
        let interrupter = vm.interrupter();
        assert!(!interrupter.interrupt());
        let other = std::thread::spawn(move || {
            while !interrupter.interrupt() {
                std::thread::sleep(Duration::from_millis(20));
            }
            interrupter
        });
        assert!(matches!(
            vm.call("t.Calls.spin", &[]),
            Err(Error::Interrupted)
        ));
        assert_eq!(
            vm.call("t.Calls.add", &[1.into(), 2.into()]).unwrap(),
            Value::Int(3)
        );
        drop(vm);
        assert!(!other.join().unwrap().interrupt());
    }
}

#[test]
fn closures_stand_in_for_methods() {
    let filled = |body: fn(&mut [Value]) -> Result<Value, Exception>| {
        let builder = Vm::builder().engine(Engine::Jit);
        loaded(builder.native("t.Calls.fill", body)).call("t.Calls.filled", &[])
    };
    let changes_its_array = filled(|args| {
        args[0] = (&[4u8, 2]).into();
        Ok(2.into())
    });
    assert_eq!(changes_its_array.unwrap().as_str(), Some("2:42"));

    let throws = filled(|_| Err(Exception::new("java.lang.IllegalStateException", "no")));
    assert_eq!(throws.unwrap().as_str(), Some("no"));

    let wrong_result = thrown(filled(|_| Ok("two".into())));
    assert_eq!(wrong_result.class(), "java.lang.ClassCastException");
    let wrong_exception = thrown(filled(|_| Err(Exception::new("java.lang.String", ""))));
    assert_eq!(wrong_exception.class(), "java.lang.InternalError");
    let panics = thrown(filled(|_| panic!("on purpose")));
    assert_eq!(panics.class(), "java.lang.InternalError");

    let mut vm = loaded(Vm::builder().stub("Lt/Calls;->isRooted()Z", false));
    let guarded = call(&mut vm, "t.Calls.guarded", &[]);
    assert_eq!(guarded.as_str(), Some("secret"));
}

#[test]
fn a_program_runs_on_the_streams_that_it_is_given() {
    let output = Captured::default();
    let errors = Captured::default();
    let mut vm = loaded(
        Vm::builder()
            .stdin(&b"input"[..])
            .stdout(output.clone())
            .stderr(errors.clone()),
    );
    assert_eq!(vm.run_main("t.Main", &["cat"]).unwrap(), 0);
    assert_eq!(*output.0.lock().unwrap(), b"started\ninput");
    assert_eq!(vm.run_main("t.Main", &["throw"]).unwrap(), 1);
    assert!(errors.0.lock().unwrap().starts_with(b"Exception in thread"));
    assert_eq!(vm.run_main("t.Main", &["exit"]).unwrap(), 7);
}

#[test]
fn bad_input_and_bad_settings_are_errors() {
    let mut vm = Vm::builder().no_jdk().build().unwrap();
    let junk = vm.load_bytes("junk", b"junk");
    assert!(matches!(junk, Err(Error::Input(why)) if why.starts_with("junk: not a DEX")));
    assert_refused(vm.call("t.Calls.next", &[]), "no class t.Calls");
    vm.load_bytes("calls", include_bytes!("samples/calls.dex"))
        .unwrap();
    assert_eq!(vm.call("t.Calls.next", &[]).unwrap(), Value::Int(1));

    let mut misspelt = Vm::builder().stub("t.Calls.nxt", 1).build().unwrap();
    let warnings = misspelt.load("tests/samples/calls.dex").unwrap();
    let warning = "t.Calls declares no such method nxt to replace";
    assert!(warnings[0].ends_with(warning), "{warnings:?}");

    let not_a_jdk = Vm::builder().jdk("src").build();
    assert!(matches!(not_a_jdk, Err(Error::Settings(_))));
    let not_a_method = Vm::builder().stub("nameless", 1).build();
    assert!(matches!(not_a_method, Err(Error::Lookup(_))));
}

#[test]
fn vms_are_independent_and_move_between_threads() {
    fn shareable<T: Send + Sync + 'static>() {}
    shareable::<(Builder, Error, Interrupter, Object, Value)>();

    let mut threads = Vec::new();
    for _ in 0..4 {
        let mut vm = loaded(Vm::builder());
        threads.push(std::thread::spawn(move || {
            for count in 1..=100 {
                assert_eq!(call(&mut vm, "t.Calls.next", &[]), Value::Int(count));
            }
        }));
    }
    for thread in threads {
        thread.join().unwrap();
    }
}

fn application(builder: Builder) -> Vm {
    let mut vm = builder.build().unwrap();
    vm.load("tests/samples/app.dex").unwrap();
    vm.load("tests/samples/apk/v2.apk").unwrap();
    vm
}

#[test]
fn the_context_answers_from_the_apk() {
    let mut vm = application(Vm::builder());
    let context = vm.context().unwrap();
    let name = call(&mut vm, "org.example.toy.Keys.name", &[context.into()]);
    assert_eq!(name.as_str(), Some("org.example.toy"));
}

#[test]
fn stubs_throw_or_make_objects_and_fields_are_set() {
    let failure = Exception::new("java.io.IOException", "offline");
    let builder = Vm::builder()
        .stub_throwing("org.example.toy.Stubbed.fetch", failure)
        .stub_object(
            "org.example.toy.Stubbed.source",
            "org.example.toy.Stubbed.Source",
        )
        .stub("org.example.toy.Stubbed.Source.key", "k")
        .set("org.example.toy.Stubbed.rounds", 3);
    let mut vm = application(builder);
    for (method, expected) in [
        ("guarded", "caught offline"),
        ("viaInterface", "k"),
        ("settings", "salt 3 dexlift"),
    ] {
        let result = call(&mut vm, &format!("org.example.toy.Stubbed.{method}"), &[]);
        assert_eq!(result.as_str(), Some(expected));
    }

    let mut vm = application(Vm::builder().set("org.example.toy.Stubbed.rounds", "three"));
    let misfit = thrown(vm.call("org.example.toy.Stubbed.settings", &[]));
    assert_eq!(misfit.class(), "java.lang.ClassCastException");
}
