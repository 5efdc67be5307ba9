// DLM in C, with the design of the kernel's slot list (docs/architecture.md): what that design costs without
// WebAssembly in the way. It has a real prefetch, checks no input, and allows no repeated item in a request.
//
//   cc -O3 -march=native native.c -o native
//   ./native N REQUESTS SIZE FILE        FILE holds REQUESTS × SIZE ids below N, as 32-bit integers
//
// It prints the ns for a request, the ns for only touching its items' records, the access cost, and the fetches' swaps.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;
typedef u16 u16x16 __attribute__((vector_size(32)));
typedef u32 u32x16 __attribute__((vector_size(64)));

// A budget counts in units of 1/lcm(1..22), which is exact for requests of up to 22 items.
#define UNITS 232792560ull
enum { MOST_SIZE = 22, PASSES = 3, PREFETCH_AHEAD = 16 };

typedef struct {
  u32 slot;
  u32 bound; // a lower bound on the item's position
  u64 budget;
} Record;

static Record *records; // by item
static u32 *itemAt;     // by slot; a higher slot is nearer the front
static u32 slots;

// A bit for each slot that an item has left, under a 16-ary tree. A counter holds the holes in its later siblings.
static u64 *holes;
static u16 *level1, *level2;
static u32 *level3, *level4, *level5;
static size_t treeBytes;

// By child: a 1 for each of its earlier siblings.
static u16x16 earlier16[16];
static u32x16 earlier32[16];

static size_t wholeLines(size_t bytes) { return (bytes + 63) & ~(size_t)63; }

static void allocateList(u32 n) {
  slots = 4 * n > 4096 ? 4 * n : 4096;
  records = aligned_alloc(64, wholeLines(sizeof(Record) * n));
  itemAt = malloc(sizeof(u32) * slots);
  memset(itemAt, 0, sizeof(u32) * slots);

  size_t at1 = wholeLines(slots / 8 + 64);
  size_t at2 = at1 + wholeLines(slots / 32 + 64);
  size_t at3 = at2 + wholeLines(slots / 512 + 64);
  size_t at4 = at3 + wholeLines(slots / 4096 + 128);
  size_t at5 = at4 + wholeLines(slots / 65536 + 128);
  treeBytes = at5 + 256;
  char *tree = aligned_alloc(64, treeBytes);
  holes = (u64 *)tree;
  level1 = (u16 *)(tree + at1);
  level2 = (u16 *)(tree + at2);
  level3 = (u32 *)(tree + at3);
  level4 = (u32 *)(tree + at4);
  level5 = (u32 *)(tree + at5);

  for (int child = 0; child < 16; child++)
    for (int sibling = 0; sibling < 16; sibling++) earlier16[child][sibling] = earlier32[child][sibling] = sibling < child;
}

static void resetList(u32 n) {
  memset(holes, 0, treeBytes);
  for (u32 item = 0; item < n; item++) {
    records[item] = (Record){.slot = n - 1 - item, .bound = item + 1};
    itemAt[n - 1 - item] = item;
  }
}

// `top` is the first unused slot.
static inline u32 positionOf(u32 slot, u32 top) {
  u32 holesAbove = __builtin_popcountll(holes[slot >> 6] >> (slot & 63)) + level1[slot >> 6] + level2[slot >> 10] +
                   level3[slot >> 14] + level4[slot >> 18] + level5[slot >> 22];
  return top - slot - holesAbove;
}

// Moves an item to the front, and clears its budget.
static inline void fetch(u32 item, u32 slot, u32 top) {
  holes[slot >> 6] |= 1ull << (slot & 63);
  ((u16x16 *)level1)[slot >> 10] += earlier16[(slot >> 6) & 15];
  ((u16x16 *)level2)[slot >> 14] += earlier16[(slot >> 10) & 15];
  if (slots > 1 << 14) ((u32x16 *)level3)[slot >> 18] += earlier32[(slot >> 14) & 15];
  if (slots > 1 << 18) ((u32x16 *)level4)[slot >> 22] += earlier32[(slot >> 18) & 15];
  if (slots > 1 << 22) ((u32x16 *)level5)[0] += earlier32[(slot >> 22) & 15];
  records[item] = (Record){.slot = top, .bound = 1};
  itemAt[top] = item;
}

// Closes the holes, and returns the new `top`.
static u32 compact(u32 top) {
  u32 kept = 0;
  for (u32 first = 0; first < top; first += 64) {
    u64 filled = ~holes[first / 64];
    if (top - first < 64) filled &= (1ull << (top - first)) - 1;
    for (; filled; filled &= filled - 1) {
      u32 item = itemAt[first + __builtin_ctzll(filled)];
      itemAt[kept] = item;
      records[item].slot = kept++;
    }
  }
  memset(holes, 0, treeBytes);
  return kept;
}

static inline void sortRearFirst(u32 *items, u32 count) {
  for (u32 i = 1; i < count; i++) {
    u32 item = items[i], at = i;
    for (; at > 0 && records[items[at - 1]].slot > records[item].slot; at--) items[at] = items[at - 1];
    items[at] = item;
  }
}

typedef struct {
  u64 access, swaps;
} Costs;

static Costs serveAll(u32 n, const u32 *request, u32 requests, u32 size) {
  Costs costs = {0, 0};
  u32 top = n;
  const u64 unitsEach = UNITS / size;
  for (u32 t = 0; t < requests; t++, request += size) {
    if (top + size > slots) top = compact(top);
    if (t + PREFETCH_AHEAD < requests)
      for (u32 i = 0; i < size; i++) __builtin_prefetch(records + request[PREFETCH_AHEAD * size + i]);

    // The slot stands above the id, so one maximum finds both without a branch.
    u64 highest = 0;
    for (u32 i = 0; i < size; i++) {
      u64 pair = (u64)records[request[i]].slot << 32 | request[i];
      highest = pair > highest ? pair : highest;
    }
    u32 front = (u32)highest, frontSlot = highest >> 32;
    u32 access = positionOf(frontSlot, top);
    costs.access += access;
    costs.swaps += access - 1;

    // An item can be due only if its budget has reached both its bound and access + 1.
    u32 maybeDue[MOST_SIZE], count = 0;
    records[front].budget = 0;
    for (u32 i = 0; i < size; i++) {
      Record *record = records + request[i];
      record->budget += unitsEach * access;
      maybeDue[count] = request[i];
      count += record->budget >= (record->bound > access + 1 ? record->bound : access + 1) * UNITS;
    }
    fetch(front, frontSlot, top++);

    sortRearFirst(maybeDue, count);
    for (u32 i = 0; i < count; i++) {
      Record *record = records + maybeDue[i];
      u32 position = positionOf(record->slot, top);
      if (record->budget >= position * UNITS) {
        costs.swaps += position - 1;
        fetch(maybeDue[i], record->slot, top++);
      } else {
        record->bound = position;
      }
    }
  }
  return costs;
}

static double nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e9 + now.tv_nsec;
}

static int fail(const char *reason) {
  fprintf(stderr, "native: %s\n", reason);
  return 1;
}

int main(int argc, char **argv) {
  if (argc != 5) return fail("expected N REQUESTS SIZE FILE");
  u32 n = atoi(argv[1]), requests = atoi(argv[2]), size = atoi(argv[3]);
  if (size < 1 || size > MOST_SIZE) return fail("SIZE must be from 1 to 22");
  size_t idCount = (size_t)requests * size;
  u32 *ids = malloc(sizeof(u32) * idCount);
  FILE *file = fopen(argv[4], "rb");
  if (!file || fread(ids, sizeof(u32), idCount, file) != idCount) return fail("FILE does not have that many ids");
  allocateList(n);

  Costs costs;
  double serving = 1e18, touching = 1e18;
  for (int pass = 0; pass < PASSES; pass++) {
    resetList(n);
    double started = nanoseconds();
    costs = serveAll(n, ids, requests, size);
    double served = nanoseconds();
    for (size_t i = 0; i < idCount; i++) records[ids[i]].budget += i;
    // Keeps the compiler from dropping that loop, whose results nobody reads.
    __asm__ volatile("" : : "r"(records) : "memory");
    double touched = nanoseconds();
    if (served - started < serving) serving = served - started;
    if (touched - served < touching) touching = touched - served;
  }
  printf("%.1f %.1f %llu %llu\n", serving / requests, touching / requests, (unsigned long long)costs.access,
         (unsigned long long)costs.swaps);
}
