/* This library is preloaded into the game. It counts the changes that the game makes to files in
 * the `worlds` folder, and kills the game at the change whose number is in KILL_AT. If that change
 * is a write, part of the data is written first. A kill after a random delay would seldom land
 * inside a save.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* REAL(name) is the C library's own function, which this file's function of that name hides. */
#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

/* A copy that is cut short stops after this many bytes. */
enum { PARTIAL_COPY_BYTES = 5000 };

/* Counts a change to the file at `path`, and returns whether the game must die at this change. */
static bool count_change_to_path(const char *path) {
    static _Atomic int changes;
    if (!strstr(path, "/worlds")) {
        return false;
    }
    return ++changes == atoi(getenv("KILL_AT"));
}

/* Counts a change to an open file, and returns whether the game must die at this change. */
static bool count_change_to_file(int descriptor) {
    char link[64];
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    char path[4096] = "";
    if (readlink(link, path, sizeof path - 1) <= 0) {
        return false;
    }
    return count_change_to_path(path);
}

static void die_if(bool must_die) {
    if (must_die) {
        raise(SIGKILL);
    }
}

ssize_t pwrite64(int descriptor, const void *bytes, size_t count, off64_t offset) {
    bool must_die = count_change_to_file(descriptor);
    if (must_die) {
        count /= 2;
    }
    ssize_t written = REAL(pwrite64)(descriptor, bytes, count, offset);
    die_if(must_die);
    return written;
}

ssize_t copy_file_range(int source, off64_t *source_offset, int destination,
                        off64_t *destination_offset, size_t count, unsigned flags) {
    bool must_die = count_change_to_file(destination);
    if (must_die) {
        count = PARTIAL_COPY_BYTES;
    }
    ssize_t copied =
        REAL(copy_file_range)(source, source_offset, destination, destination_offset, count, flags);
    die_if(must_die);
    return copied;
}

int fsync(int descriptor) {
    die_if(count_change_to_file(descriptor));
    return REAL(fsync)(descriptor);
}

int fdatasync(int descriptor) {
    die_if(count_change_to_file(descriptor));
    return REAL(fdatasync)(descriptor);
}

int unlink(const char *path) {
    die_if(count_change_to_path(path));
    return REAL(unlink)(path);
}

int rename(const char *old_path, const char *new_path) {
    die_if(count_change_to_path(old_path));
    return REAL(rename)(old_path, new_path);
}
