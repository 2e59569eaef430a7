#include "daemon/worker/view/pages/facts.h"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>
#include <sys/sysinfo.h>

#include "base/file.h"
#include "base/text.h"

enum { KERNEL_FILE_MAX = 1 << 20, STAT_IDLE = 3, STAT_IOWAIT = 4, STAT_FIELDS = 8 };

/* The number after `label` in one of the kernel's files; 0 if there is none. */
static uint64_t read_number(const char *path, const char *label)
{
	struct buffer text = { 0 };

	file_read(path, KERNEL_FILE_MAX, &text, NULL);

	const char *found = strstr(buffer_text(&text), label);
	long long number = found ? strtoll(found + strlen(label), NULL, 10) : 0;

	buffer_free(&text);
	return (uint64_t)MAX(number, 0);
}

static void gather_processors(struct facts *facts)
{
	struct buffer text = { 0 };
	struct usage ticks = { 0 };

	file_read("/proc/stat", KERNEL_FILE_MAX, &text, NULL);

	char *at = text.size > strlen("cpu") ? text.data + strlen("cpu") : NULL;

	for (int field = 0; at && field < STAT_FIELDS; field++) {
		uint64_t count = strtoull(at, &at, 10);

		ticks.total += count;
		ticks.used += field == STAT_IDLE || field == STAT_IOWAIT ? 0 : count;
	}
	for (facts->processors = 0; at && (at = strstr(at + 1, "\ncpu"));)
		facts->processors++;
	if (ticks.total > facts->ticks.total && ticks.used >= facts->ticks.used)
		facts->processor = (struct usage){ ticks.used - facts->ticks.used,
						   ticks.total - facts->ticks.total };
	facts->ticks = ticks;
	buffer_free(&text);
}

static void gather_system(struct facts *facts)
{
	uint64_t millidegrees = read_number("/sys/class/thermal/thermal_zone0/temp", "");
	uint64_t available = read_number("/proc/meminfo", "MemAvailable:") * 1024;
	struct sysinfo system;
	struct statvfs disk;

	uname(&facts->names);
	facts->temperature = millidegrees ? (int)(millidegrees / 1000) : FACTS_UNKNOWN;
	if (sysinfo(&system) == 0) {
		uint64_t unit = system.mem_unit, memory = system.totalram * unit;

		facts->uptime = system.uptime;
		for (size_t i = 0; i < ARRAY_LEN(facts->loads); i++)
			facts->loads[i] = (double)system.loads[i] / (1 << SI_LOAD_SHIFT);
		facts->memory = (struct usage){ memory - MIN(available, memory), memory };
		facts->swap = (struct usage){ (system.totalswap - system.freeswap) * unit,
					      system.totalswap * unit };
	}
	if (statvfs("/", &disk) == 0)
		facts->disk =
			(struct usage){ (uint64_t)(disk.f_blocks - disk.f_bfree) * disk.f_frsize,
					(uint64_t)disk.f_blocks * disk.f_frsize };
}

static bool is_local_ipv4(uint32_t address)
{
	/* The private ranges, those of carriers and tunnels, and link-local addresses. */
	static const struct {
		uint32_t network;
		int bits;
	} ranges[] = { { 0x0A000000, 8 },
		       { 0xAC100000, 12 },
		       { 0xC0A80000, 16 },
		       { 0x64400000, 10 },
		       { 0xA9FE0000, 16 } };

	for (size_t i = 0; i < ARRAY_LEN(ranges); i++)
		if ((address ^ ranges[i].network) >> (32 - ranges[i].bits) == 0)
			return true;
	return false;
}

void facts_add_address(struct interface_facts *interface, const struct sockaddr *address)
{
	const struct in_addr *ipv4 = &((const struct sockaddr_in *)(const void *)address)->sin_addr;
	const struct in6_addr *ipv6 =
		&((const struct sockaddr_in6 *)(const void *)address)->sin6_addr;

	if (address->sa_family == AF_INET) {
		if (!is_local_ipv4(ntohl(ipv4->s_addr)))
			interface->has_public_address = true;
		else if (!strchr(interface->address, '.'))
			inet_ntop(AF_INET, ipv4, interface->address, sizeof(interface->address));
	} else if (address->sa_family == AF_INET6 && !IN6_IS_ADDR_LINKLOCAL(ipv6)) {
		/* Unique local addresses are fc00::/7. */
		if ((ipv6->s6_addr[0] & 0xFE) != 0xFC)
			interface->has_public_address = true;
		else if (!*interface->address)
			inet_ntop(AF_INET6, ipv6, interface->address, sizeof(interface->address));
	}
}

static uint64_t read_statistic(const char *interface, const char *name)
{
	char path[128];

	snprintf(path, sizeof(path), "/sys/class/net/%s/statistics/%s", interface, name);
	return read_number(path, "");
}

/* Finds or adds it; NULL if there is no more room. */
static struct interface_facts *interface_of(struct facts *facts, const struct ifaddrs *entry)
{
	for (int i = 0; i < facts->interface_count; i++)
		if (strcmp(facts->interfaces[i].name, entry->ifa_name) == 0)
			return &facts->interfaces[i];
	if (facts->interface_count == FACTS_INTERFACES)
		return NULL;

	struct interface_facts *interface = &facts->interfaces[facts->interface_count++];

	*interface = (struct interface_facts){
		.connected = entry->ifa_flags & IFF_RUNNING,
		.received = read_statistic(entry->ifa_name, "rx_bytes"),
		.sent = read_statistic(entry->ifa_name, "tx_bytes"),
	};
	text_copy(interface->name, sizeof(interface->name), entry->ifa_name);
	return interface;
}

static void gather_network(struct facts *facts)
{
	struct ifaddrs *entries;

	facts->interface_count = 0;
	if (getifaddrs(&entries) < 0)
		return;
	/* Those that are connected come first. */
	for (int connected = 1; connected >= 0; connected--) {
		for (const struct ifaddrs *entry = entries; entry; entry = entry->ifa_next) {
			if (entry->ifa_flags & IFF_LOOPBACK ||
			    !!(entry->ifa_flags & IFF_RUNNING) != connected)
				continue;

			struct interface_facts *interface = interface_of(facts, entry);

			if (interface && entry->ifa_addr)
				facts_add_address(interface, entry->ifa_addr);
		}
	}
	freeifaddrs(entries);
}

void facts_gather(struct facts *facts)
{
	gather_system(facts);
	gather_processors(facts);
	gather_network(facts);
}
