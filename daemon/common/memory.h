/* Keeps a process's resident memory down to what it is using. */
#pragma once

/*
 * Where the kernel hands out huge pages unasked, one line of history would make two megabytes
 * resident. Children inherit the refusal, so this is for a process that starts no programs.
 */
void footprint_refuse_huge_pages(void);

/*
 * For after start-up and other rare work. Gives back free heap, and unmaps the libraries' code and
 * constants. Those stay in the page cache until the kernel has a better use for the memory, and
 * any that are needed again come back by themselves.
 */
void footprint_trim(void);
