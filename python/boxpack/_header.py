"""Generated from boxpack.h, which documents it, by scripts/update-header.sh. Do not edit."""

# fmt: off
from __future__ import annotations

import ctypes
from typing import Any

BOXPACK_VERSION_MAJOR = 0
BOXPACK_VERSION_MINOR = 1
BOXPACK_VERSION_PATCH = 0
BOXPACK_MAX_LAYOUT_BOXES = 1000
BOXPACK_MAX_LAYOUT_CONSTRAINTS = 1000
BOXPACK_OK = 0
BOXPACK_ERROR_ARGUMENT = -1
BOXPACK_ERROR_TOO_LARGE = -2
BOXPACK_ERROR_MEMORY = -3
BOXPACK_ERROR_MPI = -4
BOXPACK_ERROR_WRONG_MPI = -5
BOXPACK_ERROR_CALLBACK = -6
BOXPACK_ERROR_NOT_FINITE = -7
BOXPACK_ERROR_UNBOUNDED = -8
BOXPACK_ERROR_NO_PACKING = -9
BOXPACK_ERROR_INTERNAL = -10
BOXPACK_ERROR_FILE = -11
BOXPACK_ERROR_INFEASIBLE = -12
BOXPACK_TURNS_NONE = 0
BOXPACK_TURNS_UPRIGHT = 1
BOXPACK_TURNS_ANY = 2
BOXPACK_MAX_CONSTRAINT_ENTRIES = 50000000
BOXPACK_OBJECTIVE_VOLUME = 0
BOXPACK_OBJECTIVE_VALUE = 1
BOXPACK_OBJECTIVE_CONTAINERS = 2
BOXPACK_OBJECTIVE_CLEARANCE = 3
BOXPACK_OBJECTIVE_LINKS = 4
BOXPACK_OBJECTIVE_COST = 5
BOXPACK_FREE_CONTAINER = -1
BOXPACK_UNLIMITED = -1
BOXPACK_MAX_CONTAINER_TYPES = 1000
BOXPACK_MAX_KEEP_OUT_ZONES = 100
BOXPACK_MAX_LINKS = 1000000
BOXPACK_METHOD_AUTO = 0
BOXPACK_METHOD_PAPER = 1
BOXPACK_MAX_THREADS = 1024
BOXPACK_MAX_DIM = 8
BOXPACK_MAX_BOXES = 100000
BOXPACK_MAX_PAIR_GAPS = 1000000
BOXPACK_MAX_VARIABLES = 10000
BOXPACK_MAX_PAPER_VARIABLES = 2048
BOXPACK_ISTOP_SMALL_GRADIENT = 2
BOXPACK_ISTOP_SMALL_STEP = 3
BOXPACK_ISTOP_ITERATION_LIMIT = 4
BOXPACK_ISTOP_LONG_LINE_SEARCH = 5
BOXPACK_ISTOP_STOPPED = 6
BOXPACK_ISTOP_NOT_FINITE = 7
BOXPACK_ISTOP_UNBOUNDED = 8
BOXPACK_ISTOP_TARGET = 9
BOXPACK_ISTOP_CALL_LIMIT = 10
BOXPACK_ISTOP_TIME_LIMIT = 11
BOXPACK_ISTOP_INFEASIBLE = 12
BOXPACK_ISTOP_STALLED = 13
BOXPACK_STATUS_OPTIMAL = 1
BOXPACK_STATUS_FEASIBLE = 2
BOXPACK_STATUS_INFEASIBLE = 3
BOXPACK_STATUS_NOT_FOUND = 4
BOXPACK_STOP_RUNNING = 0
BOXPACK_STOP_PROOF = 1
BOXPACK_STOP_TARGET = 2
BOXPACK_STOP_TIME_LIMIT = 3
BOXPACK_STOP_MAX_STARTS = 4
BOXPACK_STOP_CALLBACK = 5
BOXPACK_LEFT_OUT = -1

boxpack_cost = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.c_void_p)

boxpack_constrained_cost = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_int), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.c_int, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.c_void_p)

boxpack_constraints = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_double), ctypes.c_int, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.c_void_p)

class boxpack_conditions(ctypes.Structure):
    _fields_ = (
        ("size", ctypes.c_size_t),
        ("lower", ctypes.POINTER(ctypes.c_double)),
        ("upper", ctypes.POINTER(ctypes.c_double)),
        ("constraints", boxpack_constraints),
        ("inequalities", ctypes.c_int),
        ("equalities", ctypes.c_int),
        ("tolerance", ctypes.c_double),
        ("max_calls", ctypes.c_int64),
        ("time_limit", ctypes.c_double),
        ("differences", ctypes.c_int),
        ("constraint_differences", ctypes.c_int),
    )

boxpack_calcfg = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.c_void_p)

boxpack_move = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_int, ctypes.c_int64, ctypes.POINTER(ctypes.c_double), ctypes.c_void_p)

class boxpack_ralg_report(ctypes.Structure):
    _fields_ = (
        ("size", ctypes.c_size_t),
        ("f", ctypes.c_double),
        ("ncalls", ctypes.c_int64),
        ("itn", ctypes.c_int),
        ("istop", ctypes.c_int),
        ("violation", ctypes.c_double),
        ("success", ctypes.c_int),
        ("reserved", ctypes.c_int),
    )

boxpack_observer = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_int, ctypes.c_int64, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(boxpack_ralg_report), ctypes.c_void_p)

class boxpack_multistart_report(ctypes.Structure):
    _fields_ = (
        ("size", ctypes.c_size_t),
        ("f", ctypes.c_double),
        ("starts", ctypes.c_int64),
        ("best_start", ctypes.c_int64),
        ("seconds", ctypes.c_double),
        ("seconds_to_best", ctypes.c_double),
        ("ncalls", ctypes.c_int64),
        ("itn", ctypes.c_int),
        ("istop", ctypes.c_int),
        ("stop_reason", ctypes.c_int),
        ("reserved", ctypes.c_int),
        ("violation", ctypes.c_double),
    )

boxpack_generator = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_int, ctypes.c_int64, ctypes.c_int64, ctypes.POINTER(ctypes.c_double), ctypes.c_void_p)

class boxpack_starts(ctypes.Structure):
    _fields_ = (
        ("size", ctypes.c_size_t),
        ("lower", ctypes.POINTER(ctypes.c_double)),
        ("upper", ctypes.POINTER(ctypes.c_double)),
        ("generator", boxpack_generator),
        ("saved", ctypes.POINTER(ctypes.c_double)),
        ("starts_made", ctypes.c_int64),
    )

boxpack_ralg_progress = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(boxpack_ralg_report), ctypes.c_void_p)

class boxpack_ralg_params(ctypes.Structure):
    _fields_ = (
        ("size", ctypes.c_size_t),
        ("alpha", ctypes.c_double),
        ("h0", ctypes.c_double),
        ("q1", ctypes.c_double),
        ("q2", ctypes.c_double),
        ("epsg", ctypes.c_double),
        ("epsx", ctypes.c_double),
        ("nh", ctypes.c_int),
        ("maxitn", ctypes.c_int),
        ("target", ctypes.c_double),
        ("progress", boxpack_ralg_progress),
        ("threads", ctypes.c_int),
        ("initialized", ctypes.c_int),
    )

boxpack_progress = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)

boxpack_multistart_progress = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(boxpack_multistart_report), ctypes.c_void_p)

class boxpack_start_report(ctypes.Structure):
    _fields_ = (
        ("size", ctypes.c_size_t),
        ("start", ctypes.c_int64),
        ("score", ctypes.c_double),
        ("record", ctypes.c_double),
        ("seconds", ctypes.c_double),
        ("duration", ctypes.c_double),
        ("ncalls", ctypes.c_int64),
        ("itn", ctypes.c_int),
        ("reserved", ctypes.c_int),
    )

boxpack_packing_observer = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_char_p, ctypes.POINTER(boxpack_start_report), ctypes.c_void_p)

class boxpack_verify_report(ctypes.Structure):
    _fields_ = (
        ("size", ctypes.c_size_t),
        ("wall", ctypes.c_double),
        ("pair", ctypes.c_double),
        ("balance", ctypes.c_double),
        ("side", ctypes.c_double),
        ("valid", ctypes.c_int),
        ("reserved", ctypes.c_int),
        ("fixed", ctypes.c_double),
        ("support", ctypes.c_double),
        ("load", ctypes.c_double),
        ("payload", ctypes.c_double),
        ("score", ctypes.c_double),
    )

# Each function's result, and then its arguments.
PROTOTYPES: dict[str, list[Any]] = {
    "boxpack_version": [ctypes.c_char_p],
    "boxpack_mpi_name": [ctypes.c_char_p],
    "boxpack_arrange_f": [ctypes.c_int, ctypes.c_int, ctypes.c_void_p, boxpack_cost, ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(ctypes.c_void_p)],
    "boxpack_arrange_local": [ctypes.c_int, ctypes.c_void_p, boxpack_cost, ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(ctypes.c_void_p)],
    "boxpack_arrange_constrained_f": [ctypes.c_int, ctypes.c_int, ctypes.c_void_p, ctypes.c_int, boxpack_constrained_cost, ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(ctypes.c_void_p)],
    "boxpack_arrange_constrained_local": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int, boxpack_constrained_cost, ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(ctypes.c_void_p)],
    "boxpack_last_error": [ctypes.c_char_p],
    "boxpack_problem_set_weights": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double)],
    "boxpack_problem_set_wall_gaps": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double)],
    "boxpack_problem_set_axis_wall_gaps": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double)],
    "boxpack_problem_set_turns": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_int)],
    "boxpack_problem_set_vertical": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_int)],
    "boxpack_problem_set_values": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double)],
    "boxpack_problem_set_max_loads": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double)],
    "boxpack_problem_set_stops": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_int)],
    "boxpack_problem_set_fixed": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double)],
    "boxpack_conditions_init": [ctypes.c_int, ctypes.POINTER(boxpack_conditions), ctypes.c_size_t],
    "boxpack_check_subgradient": [ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_double), boxpack_calcfg, ctypes.c_void_p, ctypes.POINTER(boxpack_conditions)],
    "boxpack_problem_set_objective": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int],
    "boxpack_problem_add_container": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double), ctypes.c_int, ctypes.c_double],
    "boxpack_problem_set_payload": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.c_double],
    "boxpack_problem_add_keep_out": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double)],
    "boxpack_problem_set_side_limits": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double)],
    "boxpack_problem_read": [ctypes.c_int, ctypes.c_char_p, ctypes.c_char_p, ctypes.POINTER(ctypes.c_void_p)],
    "boxpack_problem_parse": [ctypes.c_int, ctypes.c_char_p, ctypes.c_char_p, ctypes.POINTER(ctypes.c_void_p)],
    "boxpack_problem_notes": [ctypes.c_char_p, ctypes.c_void_p],
    "boxpack_problem_apply": [ctypes.c_int, ctypes.c_void_p, ctypes.c_char_p],
    "boxpack_problem_keep": [ctypes.c_int, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_int, ctypes.POINTER(ctypes.c_int)],
    "boxpack_problem_write": [ctypes.c_int, ctypes.c_void_p, ctypes.c_char_p],
    "boxpack_problem_json": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.POINTER(ctypes.c_char))],
    "boxpack_result_read": [ctypes.c_int, ctypes.c_char_p, ctypes.c_void_p, ctypes.POINTER(ctypes.c_void_p)],
    "boxpack_result_write": [ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_char_p],
    "boxpack_result_json": [ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(ctypes.POINTER(ctypes.c_char))],
    "boxpack_result_draw": [ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_char_p],
    "boxpack_text_free": [None, ctypes.POINTER(ctypes.c_char)],
    "boxpack_options_set_checkpoint": [ctypes.c_int, ctypes.c_void_p, ctypes.c_char_p],
    "boxpack_options_resume": [ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p],
    "boxpack_options_set_move": [ctypes.c_int, ctypes.c_void_p, boxpack_move, ctypes.c_void_p],
    "boxpack_options_set_observer": [ctypes.c_int, ctypes.c_void_p, boxpack_observer, ctypes.c_void_p],
    "boxpack_multistart_report_init": [ctypes.c_int, ctypes.POINTER(boxpack_multistart_report), ctypes.c_size_t],
    "boxpack_starts_init": [ctypes.c_int, ctypes.POINTER(boxpack_starts), ctypes.c_size_t],
    "boxpack_multistart_f": [ctypes.c_int, ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), boxpack_calcfg, boxpack_generator, ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(boxpack_multistart_report)],
    "boxpack_multistart_local": [ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), boxpack_calcfg, boxpack_generator, ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(boxpack_multistart_report)],
    "boxpack_multistart_with_f": [ctypes.c_int, ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_double), boxpack_calcfg, ctypes.c_void_p, ctypes.POINTER(boxpack_starts), ctypes.POINTER(boxpack_conditions), ctypes.c_void_p, ctypes.POINTER(boxpack_multistart_report)],
    "boxpack_multistart_local_with": [ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_double), boxpack_calcfg, ctypes.c_void_p, ctypes.POINTER(boxpack_starts), ctypes.POINTER(boxpack_conditions), ctypes.c_void_p, ctypes.POINTER(boxpack_multistart_report)],
    "boxpack_options_create": [ctypes.c_int, ctypes.POINTER(ctypes.c_void_p)],
    "boxpack_options_free": [None, ctypes.c_void_p],
    "boxpack_options_set_method": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int],
    "boxpack_options_set_seed": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int64],
    "boxpack_options_set_time_limit": [ctypes.c_int, ctypes.c_void_p, ctypes.c_double],
    "boxpack_options_set_max_starts": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int64],
    "boxpack_options_set_target": [ctypes.c_int, ctypes.c_void_p, ctypes.c_double],
    "boxpack_options_set_threads": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int],
    "boxpack_options_set_penalties": [ctypes.c_int, ctypes.c_void_p, ctypes.c_double, ctypes.c_double, ctypes.c_double],
    "boxpack_options_set_ralg_params": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(boxpack_ralg_params)],
    "boxpack_options_set_strict": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int],
    "boxpack_options_set_start": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double)],
    "boxpack_options_set_start_in_containers": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_int), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_int), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double)],
    "boxpack_options_set_start_in_containers_with": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_int), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_int), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_int)],
    "boxpack_options_set_progress": [ctypes.c_int, ctypes.c_void_p, boxpack_progress, ctypes.c_void_p],
    "boxpack_options_set_early_progress": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int],
    "boxpack_options_set_multistart_progress": [ctypes.c_int, ctypes.c_void_p, boxpack_multistart_progress, ctypes.c_void_p],
    "boxpack_problem_create": [ctypes.c_int, ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_void_p)],
    "boxpack_problem_free": [None, ctypes.c_void_p],
    "boxpack_problem_dim": [ctypes.c_int, ctypes.c_void_p],
    "boxpack_problem_count": [ctypes.c_int, ctypes.c_void_p],
    "boxpack_problem_set_balance": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double)],
    "boxpack_problem_set_balance_target": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double)],
    "boxpack_problem_set_gap": [ctypes.c_int, ctypes.c_void_p, ctypes.c_double],
    "boxpack_problem_set_axis_gaps": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double)],
    "boxpack_problem_set_pair_gap": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.c_int, ctypes.c_double],
    "boxpack_problem_set_gap_matrix": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double)],
    "boxpack_problem_add_link": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.c_int, ctypes.c_double],
    "boxpack_problem_set_support": [ctypes.c_int, ctypes.c_void_p, ctypes.c_double],
    "boxpack_ralg_params_init": [ctypes.c_int, ctypes.POINTER(boxpack_ralg_params), ctypes.c_size_t],
    "boxpack_minimize_params_init": [ctypes.c_int, ctypes.POINTER(boxpack_ralg_params), ctypes.c_size_t, ctypes.c_int, ctypes.POINTER(ctypes.c_double)],
    "boxpack_ralg_report_init": [ctypes.c_int, ctypes.POINTER(boxpack_ralg_report), ctypes.c_size_t],
    "boxpack_ralg": [ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_double), boxpack_calcfg, ctypes.c_void_p, ctypes.POINTER(boxpack_ralg_params), ctypes.POINTER(boxpack_ralg_report)],
    "boxpack_minimize": [ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_double), boxpack_calcfg, ctypes.c_void_p, ctypes.POINTER(boxpack_ralg_params), ctypes.POINTER(boxpack_ralg_report)],
    "boxpack_minimize_with": [ctypes.c_int, ctypes.c_int, ctypes.POINTER(ctypes.c_double), boxpack_calcfg, ctypes.c_void_p, ctypes.POINTER(boxpack_conditions), ctypes.POINTER(boxpack_ralg_params), ctypes.POINTER(boxpack_ralg_report)],
    "boxpack_result_free": [None, ctypes.c_void_p],
    "boxpack_result_dim": [ctypes.c_int, ctypes.c_void_p],
    "boxpack_result_count": [ctypes.c_int, ctypes.c_void_p],
    "boxpack_result_status": [ctypes.c_int, ctypes.c_void_p],
    "boxpack_result_stop_reason": [ctypes.c_int, ctypes.c_void_p],
    "boxpack_result_message": [ctypes.c_char_p, ctypes.c_void_p],
    "boxpack_result_score": [ctypes.c_double, ctypes.c_void_p],
    "boxpack_result_bound": [ctypes.c_double, ctypes.c_void_p],
    "boxpack_result_volume": [ctypes.c_double, ctypes.c_void_p],
    "boxpack_result_lower_bound": [ctypes.c_double, ctypes.c_void_p],
    "boxpack_result_starts": [ctypes.c_int64, ctypes.c_void_p],
    "boxpack_result_seconds": [ctypes.c_double, ctypes.c_void_p],
    "boxpack_result_seconds_to_best": [ctypes.c_double, ctypes.c_void_p],
    "boxpack_result_version": [ctypes.c_char_p, ctypes.c_void_p],
    "boxpack_result_method": [ctypes.c_int, ctypes.c_void_p],
    "boxpack_result_seed": [ctypes.c_int64, ctypes.c_void_p],
    "boxpack_result_ranks": [ctypes.c_int, ctypes.c_void_p],
    "boxpack_result_threads": [ctypes.c_int, ctypes.c_void_p],
    "boxpack_result_container_count": [ctypes.c_int, ctypes.c_void_p],
    "boxpack_result_containers": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_int), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double)],
    "boxpack_result_container_of": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_int)],
    "boxpack_result_steps": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_int)],
    "boxpack_result_bearings": [ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double)],
    "boxpack_result_survey": [ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double)],
    "boxpack_result_sides": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double)],
    "boxpack_result_centers": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double)],
    "boxpack_result_sizes": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double)],
    "boxpack_result_turns": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_int)],
    "boxpack_result_center_of_gravity": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double)],
    "boxpack_options_set_packing_observer": [ctypes.c_int, ctypes.c_void_p, boxpack_packing_observer, ctypes.c_void_p],
    "boxpack_solve_f": [ctypes.c_int, ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(ctypes.c_void_p)],
    "boxpack_solve_local": [ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(ctypes.c_void_p)],
    "boxpack_verify_report_init": [ctypes.c_int, ctypes.POINTER(boxpack_verify_report), ctypes.c_size_t],
    "boxpack_verify": [ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(boxpack_verify_report)],
    "boxpack_verify_in_containers": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.POINTER(ctypes.c_int), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_int), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_int), ctypes.POINTER(boxpack_verify_report)],
    "boxpack_verify_in_containers_with": [ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.POINTER(ctypes.c_int), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_int), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_double), ctypes.POINTER(ctypes.c_int), ctypes.POINTER(ctypes.c_int), ctypes.POINTER(boxpack_verify_report)],
}
