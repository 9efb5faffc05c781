//! The eight primitive types, and the classes that box them.

/// A primitive type. `void` is not one.
#[derive(Debug, PartialEq, Eq)]
pub struct Primitive {
    /// Such as `I`.
    pub descriptor: &'static str,
    /// Such as `int`.
    pub name: &'static str,
    /// Such as `Ljava/lang/Integer;`.
    pub box_class: &'static str,
}

static PRIMITIVES: [Primitive; 8] = [
    Primitive::new("Z", "boolean", "Ljava/lang/Boolean;"),
    Primitive::new("B", "byte", "Ljava/lang/Byte;"),
    Primitive::new("C", "char", "Ljava/lang/Character;"),
    Primitive::new("S", "short", "Ljava/lang/Short;"),
    Primitive::new("I", "int", "Ljava/lang/Integer;"),
    Primitive::new("J", "long", "Ljava/lang/Long;"),
    Primitive::new("F", "float", "Ljava/lang/Float;"),
    Primitive::new("D", "double", "Ljava/lang/Double;"),
];

impl Primitive {
    const fn new(descriptor: &'static str, name: &'static str, box_class: &'static str) -> Self {
        Primitive {
            descriptor,
            name,
            box_class,
        }
    }

    /// The primitive type with this descriptor.
    pub fn of(descriptor: &str) -> Option<&'static Primitive> {
        PRIMITIVES.iter().find(|ty| ty.descriptor == descriptor)
    }

    /// The primitive type that the class with this descriptor boxes.
    pub fn in_box(class: &str) -> Option<&'static Primitive> {
        PRIMITIVES.iter().find(|ty| ty.box_class == class)
    }

    /// The signature of the `valueOf` that makes its box.
    pub fn value_of_signature(&self) -> String {
        ["(", self.descriptor, ")", self.box_class].concat()
    }
}
