//! `bindings ENGINE FOLDER` writes the JavaScript side of the engine. It stands in for the tool
//! `wasm-bindgen`, whose version would have to be kept equal to that in `Cargo.lock`.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, engine, folder] = &*Vec::from_iter(std::env::args_os()) else {
        return Err("usage: bindings ENGINE FOLDER".into());
    };
    let mut tool = wasm_bindgen_cli_support::Bindgen::new();
    tool.input_path(engine).out_name("engine").typescript(true).remove_name_section(true);
    Ok(tool.web(true)?.generate(folder)?)
}
