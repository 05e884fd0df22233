/* The program's commands. Each takes its own name as argv[0], and returns the exit status. */
#pragma once

int svl_command_serve(int argc, char **argv);
int svl_command_run(int argc, char **argv);
int svl_command_models(int argc, char **argv);
int svl_command_params(int argc, char **argv);
int svl_command_describe(int argc, char **argv);
int svl_command_bode(int argc, char **argv);
int svl_command_tune(int argc, char **argv);
int svl_command_bench(int argc, char **argv);
int svl_command_bench_control(int argc, char **argv);
int svl_command_bench_sim(int argc, char **argv);
int svl_command_bench_line(int argc, char **argv);
