# `make example` and `make test` install whatever they lack: see .ci/setup.

export PATH := $(HOME)/.cargo/bin:$(PATH)

.PHONY: build example bench test lint

build:
	@.ci/setup build
	cargo build --release --locked

example: build
	target/release/smpirun -np 8 examples/pi.c

bench: build
	@.ci/setup bench
	target/release/smpi-bench

test:
	@.ci/setup build test
	cargo test --workspace --locked

lint:
	@.ci/setup build lint
	cargo fmt --all --check
	cargo check --workspace --all-targets --locked
	cargo clippy --workspace --all-targets --locked -- -D warnings
	clang-format --dry-run --Werror mpi-testsuite/*/*.[ch]
	shellcheck $$(git grep -lIE '^#!.*[/ ](ba)?sh$$' -- ':!*.md' ':!*.rs')
