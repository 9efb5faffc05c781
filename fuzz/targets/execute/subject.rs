//! The one method of an input.

use std::ops::Range;
use std::sync::Arc;

use dex_format::unit::{ClassIdx, CodeId, Unit};
use dex_format::{DexFile, descriptor};
use dexlift::Value;

/// The name that `scripts/fuzz` gives the class of every input.
const CLASS: &str = "LM00000000;";
/// The bytes of a code item before its instructions. The last four count those, in 16-bit units.
const CODE_HEADER: usize = 16;

pub struct Subject<'a> {
    bytes: &'a [u8],
    file: DexFile,
    name: String,
    signature: String,
    code: CodeId,
    /// Where the instructions are in the file. There is at least one.
    pub instructions: Range<usize>,
}

impl<'a> Subject<'a> {
    /// `None` if the bytes are not of the form that the seeds have.
    pub fn read(bytes: &'a [u8]) -> Option<Subject<'a>> {
        let file = DexFile::parse(Arc::new(bytes.to_vec())).ok()?;
        let class = file.class(ClassIdx(0)).ok()?;
        let method = class
            .methods
            .first()
            .filter(|_| class.descriptor == CLASS)?;
        let code = method.code?;
        let start = code.0 as usize + CODE_HEADER;
        let units = u32::from_le_bytes(*bytes.get(..start)?.last_chunk()?);
        let instructions = start..start + 2 * units as usize;
        if bytes.get(instructions.clone())?.is_empty() {
            return None;
        }
        Some(Subject {
            bytes,
            name: method.name.to_owned(),
            signature: method.signature.to_owned(),
            code,
            instructions,
            file,
        })
    }

    pub fn decodes(&self) -> bool {
        self.file.code(self.code).is_ok()
    }

    /// The file with a number in the name of its class, so that one VM can load many, and the name
    /// of the method then. The pools stay sorted, since no other name starts in that way.
    pub fn renamed(&self, number: u32) -> (Vec<u8>, String) {
        let class = format!("LM{number:08};");
        let mut bytes = self.bytes.to_vec();
        let mut windows = bytes.windows(CLASS.len());
        let start = windows.rposition(|window| window == CLASS.as_bytes());
        let start = start.expect("the file holds its class's name");
        bytes[start..start + CLASS.len()].copy_from_slice(class.as_bytes());
        (bytes, format!("{class}->{}{}", self.name, self.signature))
    }

    /// Arguments in which every number is `number`.
    pub fn arguments(&self, number: u8) -> Vec<Value> {
        let types = descriptor::parameters(&self.signature);
        types.map(|ty| argument(ty, number)).collect()
    }
}

fn argument(ty: &str, number: u8) -> Value {
    match ty {
        "Z" => Value::Bool(number > 0),
        "C" => Value::Char(number.into()),
        "B" | "S" | "I" | "J" | "F" | "D" => Value::Int(number.into()),
        "Ljava/lang/String;" | "Ljava/lang/Object;" => "text".into(),
        _ if ty.starts_with("[[[") => Value::Array(Vec::new()),
        _ => match ty.strip_prefix('[') {
            Some(element) => Value::Array(vec![argument(element, number); 9]),
            None => Value::Null,
        },
    }
}
