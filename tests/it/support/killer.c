/* Preloaded into the game, this kills it at its KILL_AT-th change to a world's files. A write is
 * cut in half first. Kills by the clock would seldom land inside a save.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static int is_due(const char *path) {
    static _Atomic int changes;
    return strstr(path, "/worlds") && ++changes == atoi(getenv("KILL_AT"));
}

static int is_due_on(int file) {
    char link[64], path[4096] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    return readlink(link, path, sizeof path - 1) > 0 && is_due(path);
}

static void die_if(int is_due) {
    if (is_due) raise(SIGKILL);
}

ssize_t pwrite64(int file, const void *bytes, size_t count, off64_t offset) {
    int is_last = is_due_on(file);
    ssize_t written = REAL(pwrite64)(file, bytes, is_last ? count / 2 : count, offset);
    die_if(is_last);
    return written;
}

ssize_t copy_file_range(int from, off64_t *from_at, int to, off64_t *to_at, size_t count, unsigned flags) {
    int is_last = is_due_on(to);
    ssize_t copied = REAL(copy_file_range)(from, from_at, to, to_at, is_last ? 5000 : count, flags);
    die_if(is_last);
    return copied;
}

int fsync(int file) {
    die_if(is_due_on(file));
    return REAL(fsync)(file);
}

int fdatasync(int file) {
    die_if(is_due_on(file));
    return REAL(fdatasync)(file);
}

int unlink(const char *path) {
    die_if(is_due(path));
    return REAL(unlink)(path);
}

int rename(const char *from, const char *to) {
    die_if(is_due(from));
    return REAL(rename)(from, to);
}
