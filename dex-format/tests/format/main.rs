//! Reading DEX files and archives, sound and damaged. `scripts/build-samples` builds the samples.

mod damage;
mod inputs;
mod sections;
mod support;
