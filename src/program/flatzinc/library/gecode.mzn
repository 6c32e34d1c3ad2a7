% For models that include "gecode.mzn": the search annotations and constraints that only Gecode has.

annotation afc_min;
annotation afc_max;
annotation afc_size_min;
annotation afc_size_max;
annotation action_min;
annotation action_max;
annotation action_size_min;
annotation action_size_max;
annotation random;
annotation int_assign(array[int] of var int: x, ann: value);
annotation int_default_search(ann: variable, ann: value);
annotation bool_default_search(ann: variable, ann: value);
annotation set_default_search(ann: variable, ann: value);
annotation float_default_search(ann: variable, ann: value);
annotation relax_and_reconstruct(array[int] of var int: x, int: percentage, array[int] of int: start);

predicate gecode_among_seq_int(array[int] of var int: x, set of int: values, int: window, int: low, int: up);
predicate gecode_among_seq_bool(array[int] of var bool: x, bool: value, int: window, int: low, int: up);
predicate gecode_circuit_cost(array[int] of int: costs, array[int] of var int: x, var int: total);
predicate gecode_circuit_cost_array(array[int] of int: costs, array[int] of var int: x, array[int] of var int: legs,
                                    var int: total);
predicate gecode_schedule_unary(array[int] of var int: start, array[int] of int: duration);
predicate gecode_schedule_unary_optional(array[int] of var int: start, array[int] of int: duration,
                                         array[int] of var bool: present);
predicate gecode_schedule_cumulative_optional(array[int] of var int: start, array[int] of int: duration,
                                              array[int] of int: usage, array[int] of var bool: present, int: capacity);
predicate gecode_array_set_element_intersect(var set of int: chosen, array[int] of var set of int: sets,
                                             var set of int: result);
predicate gecode_array_set_element_intersect_in(var set of int: chosen, array[int] of var set of int: sets,
                                                var set of int: result, set of int: universe);
predicate gecode_array_set_element_partition(var set of int: chosen, array[int] of var set of int: sets,
                                             var set of int: result);

predicate among_seq(array[int] of var int: x, set of int: values, int: window, int: low, int: up) =
  gecode_among_seq_int(x, values, window, low, up);
predicate among_seq(array[int] of var bool: x, bool: value, int: window, int: low, int: up) =
  gecode_among_seq_bool(x, value, window, low, up);
predicate circuit_cost(array[int] of int: costs, array[int] of var int: x, var int: total) =
  gecode_circuit_cost(costs, [v - min(index_set(x)) | v in x], total);
predicate circuit_cost_array(array[int] of int: costs, array[int] of var int: x, array[int] of var int: legs,
                             var int: total) =
  gecode_circuit_cost_array(costs, [v - min(index_set(x)) | v in x], legs, total);
