/*
 * What the built-in service tells of the machine. Anybody in the room can see it, so there are no
 * names of users, programs or files, and no address that means anything outside the house.
 */
#pragma once

#include <net/if.h>
#include <netinet/in.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/utsname.h>
#include <time.h>

enum { FACTS_INTERFACES = 16, FACTS_BOOT_LINES = 32, FACTS_UNKNOWN = -1 };

struct usage {
	uint64_t used, total;
};

struct interface_facts {
	char name[IF_NAMESIZE];
	bool connected;
	bool has_public_address;
	char address[INET6_ADDRSTRLEN]; /* On the local network, or "". */
	uint64_t received, sent;
};

struct facts {
	struct utsname names;
	long uptime;
	double loads[3];
	int processors;
	int temperature;		 /* Degrees Celsius, or FACTS_UNKNOWN. */
	struct usage ticks;		 /* Of the processors, since boot. */
	struct usage processor;		 /* Ticks since the last gathering. */
	struct usage memory, swap, disk; /* Bytes. */
	struct interface_facts interfaces[FACTS_INTERFACES];
	int interface_count;
	const char *boot_lines[FACTS_BOOT_LINES]; /* The caller's: newest first, then NULL. */
	const struct source_list *sources;	  /* The caller's, or NULL. */
	time_t utc;
};

/* Brings them up to date. Start from `{ 0 }`. What cannot be read stays 0. */
void facts_gather(struct facts *facts);

/* Notes an address of the interface: in full if it is local, preferring IPv4. */
void facts_add_address(struct interface_facts *interface, const struct sockaddr *address);
