#![allow(dead_code, unused_imports)]
mod capacity; mod error; mod generate; mod grey; mod pareto; mod problem; mod rank; mod seed; mod solver; mod words;
mod input; mod scenario; mod study;
