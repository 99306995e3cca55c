/* memcpy, memmove and memset for short runs of bytes, which most are. The instructions memory.copy and
 * memory.fill leave the module for the engine's own code, and wasi-libc's functions move 4 bytes at a time.
 * Only this file is built with those instructions, for long runs.
 */
#include <stddef.h>
#include <stdint.h>
#include <wasm_simd128.h>

enum { block = sizeof(v128_t), longest_short_run = 256 };

/* Loads both ends before it stores either, so the two runs may overlap. */
#define MOVE_BY_ENDS(type, to, from, size)                               \
  do {                                                                   \
    type first;                                                          \
    type last;                                                           \
    __builtin_memcpy(&first, (from), sizeof first);                      \
    __builtin_memcpy(&last, (from) + (size) - sizeof last, sizeof last); \
    __builtin_memcpy((to), &first, sizeof first);                        \
    __builtin_memcpy((to) + (size) - sizeof last, &last, sizeof last);   \
  } while (0)

void* memmove(void* target, const void* source, size_t size) {
  char* const to = target;
  const char* const from = source;
  if (size > 2 * block) {
    const int overwrites_unread = (uintptr_t)to - (uintptr_t)from < size;
    if (size > longest_short_run || overwrites_unread) return __builtin_memmove(to, from, size);
    const v128_t last = wasm_v128_load(from + size - block);
    for (size_t at = 0; at + block < size; at += block) wasm_v128_store(to + at, wasm_v128_load(from + at));
    wasm_v128_store(to + size - block, last);
  } else if (size >= block) {
    MOVE_BY_ENDS(v128_t, to, from, size);
  } else if (size >= 8) {
    MOVE_BY_ENDS(uint64_t, to, from, size);
  } else if (size >= 4) {
    MOVE_BY_ENDS(uint32_t, to, from, size);
  } else if (size >= 2) {
    MOVE_BY_ENDS(uint16_t, to, from, size);
  } else if (size == 1) {
    *to = *from;
  }
  return target;
}

void* memcpy(void* target, const void* source, size_t size) __attribute__((alias("memmove")));

void* memset(void* target, int byte, size_t size) {
  char* const to = target;
  if (size > longest_short_run) return __builtin_memset(to, byte, size);
  size_t at = 0;
  for (; at + block <= size; at += block) wasm_v128_store(to + at, wasm_i8x16_splat((int8_t)byte));
  for (; at < size; ++at) to[at] = (char)byte;
  return target;
}
