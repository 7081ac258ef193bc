# Without OpenBLAS, and without a way to install it, the pure-Rust faer takes its place.
CARGO = if scripts/install-packages openblas; then features=; else \
	echo "OpenBLAS could not be installed: building with faer instead" >&2; \
	features="--no-default-features --features faer"; fi; cargo

.PHONY: run build test

run: build
	$(or $(CARGO_TARGET_DIR),target)/release/qualex-ms --weights data/example.w data/example.clq

build:
	@$(CARGO) build --release --locked $$features

test:
	@scripts/install-packages peers
	@$(CARGO) test --locked $$features
