//! Any bytes, detected or read as any format, give an error or a graph that survives being written.
#![no_main]

use qualex_ms::io::{self, Format, ReadOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = ReadOptions::default();
    options.max_memory = Some(1 << 16);
    // The length picks a format, so that sample files serve as a corpus as they are.
    for format in [None, Some(Format::ALL[bytes.len() % Format::ALL.len()])] {
        options.format = format;
        let Ok(loaded) = io::read_graph_from(bytes, "input", &options) else { continue };
        let mut written = Vec::new();
        io::write_graph(&loaded.graph, loaded.format, &mut written).unwrap();
        let mut told = ReadOptions::default();
        told.format = Some(loaded.format);
        assert_eq!(io::read_graph_from(&written[..], "output", &told).unwrap().graph, loaded.graph);
    }
});
