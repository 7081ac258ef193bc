//! Links Debian's OpenBLAS into the command statically. Loading the shared library takes about 3 ms, which is
//! longer than solving a small graph. Other systems, and crates that depend on this one, use the shared library.

fn main() {
    println!("cargo:rerun-if-changed=build.rs");
    println!("cargo:rustc-check-cfg=cfg(static_openblas)");
    #[cfg(all(feature = "openblas", target_os = "linux"))]
    if option_env!("CARGO_PRIMARY_PACKAGE").is_some()
        && std::env::var("HOST") == std::env::var("TARGET")
        && let Ok(folder) = pkg_config::get_variable("openblas", "libdir")
        // This variant is known to need nothing but the Fortran runtime.
        && folder.contains("openblas-pthread")
        && std::path::Path::new(&folder).join("libopenblas.a").exists()
    {
        println!("cargo:rustc-cfg=static_openblas");
        println!("cargo:rustc-link-search=native={folder}");
        println!("cargo:rustc-link-lib=static:-bundle=openblas");
        println!("cargo:rustc-link-lib=dylib:+verbatim=libgfortran.so.5");
    }
}
