# `make example` and `make test` install whatever they lack: see .ci/setup.

export PATH := $(HOME)/.cargo/bin:$(PATH)

PREFIX ?= /usr/local

.PHONY: build install packages example course bench test lint

build:
	@.ci/setup build
	cargo build --release --locked

install: build
	packaging/install target/release "$(DESTDIR)$(PREFIX)"

packages: build
	packaging/package target/release target/packages

example: build
	target/release/smpirun -np 8 examples/pi.c

# Rewrites the outputs and the pictures of docs/course.
course:
	@.ci/setup build test
	REWRITE_COURSE=1 cargo test --locked -p smpi-tests --test areas course::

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
	cd packaging && cargo fmt --check && cargo clippy --locked --no-default-features -- -D warnings
	cd crates/report && npm run --silent lint
	clang-format --dry-run --Werror mpi-testsuite/*/*.[ch]
	shellcheck $$(git grep -lIE '^#!.*[/ ](ba)?sh$$' -- ':!*.md' ':!*.rs')
