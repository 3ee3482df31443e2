//! Reads a file and does nothing else, so that the time and memory of reading can be measured.

fn main() -> matrix_io::Result<()> {
    for path in std::env::args().skip(1) {
        println!("{:?}", matrix_io::read(path)?.shape());
    }
    Ok(())
}
