//! The `boxpack` command, run as a user runs it.

mod browser;
mod containers;
mod formats;
mod history;
mod interruption;
mod launchers;
mod layout;
mod library;
mod limits;
mod orders;
mod outputs;
mod packing_list_rules;
mod packing_list_units;
mod packing_lists;
mod pictures;
mod problems;
mod resuming;
mod round;
mod round_tables;
mod support;
mod tables;
mod vehicles;
mod workbooks;
