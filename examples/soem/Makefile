# Builds csp against a SOEM 1.4 that is installed: make SOEM_PREFIX=/opt/soem

SOEM_PREFIX ?= /usr/local
CFLAGS ?= -O2 -Wall -Wextra

csp: csp.c
	@test -f "$(SOEM_PREFIX)/include/soem/ethercat.h" || \
		{ echo "SOEM 1.4 is not installed under $(SOEM_PREFIX); set SOEM_PREFIX." >&2; exit 1; }
	$(CC) $(CFLAGS) -isystem "$(SOEM_PREFIX)/include/soem" -o $@ $< \
		-L"$(SOEM_PREFIX)/lib" -lsoem -pthread -lm

.PHONY: clean
clean:
	rm -f csp
