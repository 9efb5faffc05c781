//! Every section and every opcode reads back as its source says.

use std::sync::Arc;

use dex_format::ir::Insn;
use dex_format::opcodes::OPCODES;
use dex_format::unit::{
    Annotated, CallSiteIdx, ClassIdx, CodeId, Constant, MethodHandleSymbol, Unit, Visibility,
};
use dex_format::{DexFile, text};

use crate::support;

fn sections() -> (DexFile, ClassIdx) {
    let file = DexFile::parse(Arc::new(support::SECTIONS)).unwrap();
    let class = file.find_class("LSections;").unwrap();
    (file, class)
}

/// The position and the code of the method with this name.
fn method(file: &DexFile, class: ClassIdx, name: &str) -> (u32, CodeId) {
    let methods = file.class(class).unwrap().methods;
    let position = methods
        .iter()
        .position(|method| method.name == name)
        .unwrap();
    (position as u32, methods[position].code.unwrap())
}

#[test]
fn classes_are_found_by_descriptor() {
    let (file, _) = sections();
    // The last two sort one way in UTF-16 and the other in UTF-8.
    for descriptor in ["LNote;", "LSections;", "LGröße;", "L𝒜;", "LＡ;"] {
        let class = file.find_class(descriptor).unwrap();
        assert_eq!(file.class_descriptor(class), Ok(descriptor));
    }
    for absent in [
        "Ljava/lang/Object;",
        "LSections",
        "LSections;x",
        "LSections;\0",
        "",
        "I",
    ] {
        assert_eq!(file.find_class(absent), None);
    }
}

#[test]
fn a_class_has_its_supertypes_and_static_values() {
    let (file, index) = sections();
    let class = file.class(index).unwrap();
    assert_eq!(class.superclass, Some("Ljava/lang/Object;"));
    assert_eq!(class.source_file, Some("Sections.java"));
    assert_eq!(class.interfaces, ["Ljava/lang/Runnable;"]);
    let values: Vec<_> = class
        .fields
        .iter()
        .filter_map(|field| field.initial.clone())
        .collect();
    use Constant::*;
    let numbers = [
        Boolean(true),
        Byte(-2),
        Char(0xffff),
        Double(1.5),
        Float(-0.25),
        Int(-70000),
        Long(1 << 40),
        Short(-300),
    ];
    assert_eq!(values[..8], numbers);
    let [String(string)] = values[8..] else {
        panic!("{values:?}")
    };
    let units = file.string(string).unwrap();
    assert_eq!(units, [0x61, 0, 0xe9, 0xd800, 0xd83d, 0xde00]);
    assert_eq!(text::quote(&units).to_string(), r#""a\u0000é\ud800😀""#);
}

#[test]
fn annotations_belong_to_their_targets() {
    let (file, class) = sections();
    let (method, _) = method(&file, class, "divide");
    let note = |on| {
        let found = file.annotations(class, on).unwrap();
        let (_, note) = found
            .into_iter()
            .find(|(visibility, _)| *visibility == Visibility::Runtime)?;
        let element = note.elements.iter().find(|(name, _)| *name == "text");
        let Some(&(_, Constant::String(text))) = element else {
            panic!("{note:?}")
        };
        String::from_utf16(&file.string(text).unwrap()).ok()
    };
    assert_eq!(note(Annotated::Field(9)).as_deref(), Some("field"));
    assert_eq!(note(Annotated::Field(0)), None);
    assert_eq!(note(Annotated::Method(method)).as_deref(), Some("method"));
    let parameter = |parameter| Annotated::Parameter { method, parameter };
    assert_eq!(note(parameter(0)), None);
    assert_eq!(note(parameter(1)).as_deref(), Some("parameter"));
    let header = text::class_header(&file, class, &file.class(class).unwrap()).to_string();
    let expected = ".annotation runtime LNote;(numbers = {-1, 300}, \
        policy = .enum Ljava/lang/annotation/RetentionPolicy;->CLASS, \
        text = \"class\", type = [I)\n";
    assert!(header.contains(expected), "{header}");
}

#[test]
fn tries_and_lines_cover_their_instructions() {
    let (file, class) = sections();
    let (_, id) = method(&file, class, "divide");
    let code = file.code(id).unwrap();
    let [block] = &code.tries[..] else {
        panic!("{code:?}")
    };
    let [handler] = block.handlers[..] else {
        panic!("{code:?}")
    };
    assert_eq!(
        file.type_descriptor(handler.ty.unwrap()),
        Ok("Ljava/lang/ArithmeticException;")
    );
    assert!(matches!(
        code.insns[block.start.index()],
        Insn::Binary { .. }
    ));
    let lines = [block.start, handler.target].map(|pc| file.line(id, code.offsets[pc.index()]));
    assert_eq!(lines, [Some(22), Some(23)]);
    let listing = text::dalvik(&file, id).to_string();
    assert!(listing.contains(r#""e":Ljava/lang/ArithmeticException;"#));
}

#[test]
fn a_lambda_has_a_call_site_and_method_handles() {
    let (file, _) = sections();
    let site = file.call_site(CallSiteIdx(0)).unwrap();
    assert_eq!(site.name, "getAsInt");
    assert_eq!(
        file.signature(site.proto),
        Ok("(I)Ljava/util/function/IntSupplier;")
    );
    let Ok(MethodHandleSymbol::InvokeStatic(bootstrap)) = file.method_handle(site.bootstrap) else {
        panic!("{site:?}")
    };
    assert_eq!(file.method(bootstrap).unwrap().name, "metafactory");
    assert!(matches!(
        site.arguments[..],
        [
            Constant::MethodType(_),
            Constant::MethodHandle(_),
            Constant::MethodType(_)
        ]
    ));
    let error = file.call_site(CallSiteIdx(1)).unwrap_err().to_string();
    assert!(error.contains("out of range"));
}

#[test]
fn every_opcode_reads_back_as_smali_wrote_it() {
    let file = DexFile::parse(Arc::new(support::OPCODES)).unwrap();
    let (_, id) = method(&file, ClassIdx(0), "all");
    let source = include_str!("../samples/opcodes/Opcodes.smali")
        .lines()
        .skip(7)
        .take_while(|line| !line.is_empty());
    let listing = text::dalvik(&file, id).to_string();
    let mut listed = listing
        .lines()
        .skip(1)
        .map(|line| line.split_once(": ").unwrap().1);
    assert_eq!(source.clone().count(), OPCODES.iter().flatten().count());
    for (written, opcode) in source.zip(OPCODES.iter().flatten()) {
        let written = written.trim().replace(":start", "0000");
        let read = listed.next().unwrap().replace('#', "");
        assert_eq!(written.split(' ').next(), Some(opcode.name));
        // Labels, hexadecimal and wide literals, and call sites are spelled differently; the IR
        // shows them below.
        let same_spelling =
            !written.contains(", :") && !written.contains("-0x") && !written.ends_with('L');
        if same_spelling && !written.contains("call_site") {
            assert_eq!(read, written);
        }
    }
    let ir = text::ir(&file, &file.code(id).unwrap()).to_string();
    for expected in [
        "const v200, #-65536",
        "const-wide v200, #-281474976710656",
        "const-wide v200, #-81985529216486895",
        "fill-array-data v200, 2 {-1, 2, 3}",
        "switch v200, {-1: @0, 0: @0}",
        "switch v200, {-5: @0, 9: @0}",
        "ushr-long v1, v1, v14",
        "rsub-int v200, v201, #-100",
        "invoke-super {v300, v301, v302, v303, v304, v305, v306}, LOpcodes;->all()V",
        "invoke-custom {v1, v2, v3, v4, v14}, \
         call_site_0(name(IJ)V, [7])@invoke-static@LOpcodes;->all()V",
    ] {
        assert!(
            ir.contains(&format!("] {expected}\n")),
            "{expected} is not in\n{ir}"
        );
    }
}
