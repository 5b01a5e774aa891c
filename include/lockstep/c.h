/* The C interface, for programs in C, Fortran, Julia and the like. Link the
 * shared library that `pkg-config --cflags --libs lockstep` names.
 *
 * Each algorithm has a function for indices of 32 bits and one for 64. They all
 * begin and end alike:
 *
 *   nodes     The number of nodes, n.
 *   offsets   n + 1 entries, and
 *   targets   offsets[n] - base entries: the graph in compressed sparse rows.
 *             Row v, counted from 0, has the entries of `targets` from
 *             offsets[v] - base to just before offsets[v + 1] - base. Rows need
 *             not be sorted or symmetric, and diagonal entries are ignored.
 *   options   LOCKSTEP_OPTIONS entries that lockstep_default_options has set
 *             up, or NULL for the defaults.
 *   ...
 *   report    Receives the counts, or the text of an error. It may be NULL.
 *
 * They return LOCKSTEP_OK or an error. After an error, no output array has
 * changed. The caller owns all arrays, and none is used after the call. Any
 * number of threads may call at once. Nothing prints or exits. */
#ifndef LOCKSTEP_C_H_
#define LOCKSTEP_C_H_

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(readability-identifier-naming,modernize-use-using): this is C. */

enum lockstep_status {
  LOCKSTEP_OK = 0,
  LOCKSTEP_ERROR_INTERNAL = 1, /* Such as an answer that failed its check. */
  LOCKSTEP_ERROR_INPUT = 2,    /* An array or an option is wrong. */
  LOCKSTEP_ERROR_LIMIT = 3     /* Out of memory or threads, or of 64 bits. */
};

/* Positions in the array of options, counted from 0. */
enum lockstep_option {
  /* Nodes within this many hops count as neighbours. Default: 2. */
  LOCKSTEP_OPTION_K = 0,
  /* 0 or 1: the first of all offsets, nodes, clusters and colours, both in the
   * input and in the output. A node that has no cluster or no colour gets
   * base - 1. Default: 0. */
  LOCKSTEP_OPTION_BASE = 1,
  /* The same seed gives the same answer on any number of threads. Default: 1.
   */
  LOCKSTEP_OPTION_SEED = 2,
  /* Default: 0, which takes every core, within the variable LOCKSTEP_THREADS or
   * else OMP_NUM_THREADS. */
  LOCKSTEP_OPTION_THREADS = 3,
  /* 1 checks the answer by other means before it is returned. Default: 1. */
  LOCKSTEP_OPTION_VERIFY = 4,
  /* 1 has lockstep_aggregate make the smaller and more even clusters that
   * multigrid wants, for k = 2. Default: 0. */
  LOCKSTEP_OPTION_COMPACT = 5,
  /* The length of the array. Its other entries must stay 0. */
  LOCKSTEP_OPTIONS = 16
};

typedef struct lockstep_report {
  /* The number of members, clusters or colours. */
  int64_t count;
  /* What the run would cost on a network. Active rounds are those in which
   * some message is sent. */
  uint64_t rounds;
  uint64_t active_rounds;
  uint64_t messages;
  uint64_t bits;
  /* Ends with a zero byte, and is empty after LOCKSTEP_OK. */
  char error[256];
} lockstep_report;

/* NOLINTEND(readability-identifier-naming,modernize-use-using) */

void lockstep_default_options(int64_t* options);

/* Chooses nodes that are more than k hops apart, with none left to add.
 *
 *   subset    NULL, or n flags. Only nodes whose flag is not 0 are chosen, but
 *             the others still count as hops.
 *   members   Room for n. Receives report->count nodes in increasing order,
 *             and base - 1 in the rest. */
int lockstep_mis32(int32_t nodes, const int32_t* offsets,
                   const int32_t* targets, const int64_t* options,
                   const int8_t* subset, int32_t* members,
                   lockstep_report* report);
int lockstep_mis64(int64_t nodes, const int64_t* offsets,
                   const int64_t* targets, const int64_t* options,
                   const int8_t* subset, int64_t* members,
                   lockstep_report* report);

/* Groups the nodes into connected clusters, each within k hops of its member.
 *
 *   scores    NULL for a random order, or n finite numbers. Nodes with higher
 *             scores become members first, and among equals the earlier ones.
 *   left_out  NULL, or n flags. A node whose flag is not 0 joins no cluster,
 *             and no path leads through it.
 *   clusters  Receives the number of each of the n nodes' cluster.
 *   members   NULL, or room for n. Receives the member of each cluster, and
 *             base - 1 in the rest. */
int lockstep_aggregate32(int32_t nodes, const int32_t* offsets,
                         const int32_t* targets, const int64_t* options,
                         const double* scores, const int8_t* left_out,
                         int32_t* clusters, int32_t* members,
                         lockstep_report* report);
int lockstep_aggregate64(int64_t nodes, const int64_t* offsets,
                         const int64_t* targets, const int64_t* options,
                         const double* scores, const int8_t* left_out,
                         int64_t* clusters, int64_t* members,
                         lockstep_report* report);

/* Visits the nodes in turn, and gives each the smallest colour that no earlier
 * node within k hops has.
 *
 *   scores    NULL for a random order, or n finite numbers. Higher scores come
 *             first, and among equals the earlier nodes.
 *   subset    NULL, or n flags. Only nodes whose flag is not 0 are coloured,
 *             but the others still count as hops.
 *   colors    Receives the colour of each of the n nodes. */
int lockstep_color32(int32_t nodes, const int32_t* offsets,
                     const int32_t* targets, const int64_t* options,
                     const double* scores, const int8_t* subset,
                     int32_t* colors, lockstep_report* report);
int lockstep_color64(int64_t nodes, const int64_t* offsets,
                     const int64_t* targets, const int64_t* options,
                     const double* scores, const int8_t* subset,
                     int64_t* colors, lockstep_report* report);

#ifdef __cplusplus
}
#endif

#endif /* LOCKSTEP_C_H_ */
