/* Preloaded into the game, this makes Mesa behave as other drivers do. Each variable turns on one habit:
 *
 *   MOCK_RENDERER      the name that the driver gives
 *   MOCK_BUFFER_MIB    buffers past this much in all get no memory
 *   MOCK_NO_SAMPLES    multisampled renderbuffers get no memory
 *   MOCK_RESET_FILE    the context is lost once this file exists
 *   MOCK_FORBIDDEN     functions that abort the program
 *   MOCK_MISSING       functions that the driver lacks
 *   MOCK_BAD_CALL      each glClear comes with a call that GL refuses
 *   MOCK_NO_CONFIGS    the list of pixel formats is empty
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    RENDERER = 0x1f01,
    OUT_OF_MEMORY = 0x0505,
    COPY_WRITE_BUFFER = 0x8f37,
    GUILTY_CONTEXT_RESET = 0x8253,
    MOST_BUFFERS = 1 << 16,
};

static void *(*real_address)(const char *);
#define REAL(name) ((__typeof__(&mock_##name))real_address(#name))

static unsigned pending_error;
static long buffer_bytes[MOST_BUFFERS], total_bytes;

static int lists(const char *variable, const char *name) {
    const char *list = getenv(variable), *found = list ? strstr(list, name) : NULL;
    return found && (found[strlen(name)] == ' ' || !found[strlen(name)]);
}

static int is_reset(void) {
    return getenv("MOCK_RESET_FILE") && !access(getenv("MOCK_RESET_FILE"), F_OK);
}

static void forbidden(void) {
    fputs("a forbidden function was called\n", stderr);
    abort();
}

static const char *mock_glGetString(unsigned name) {
    const char *renderer = getenv("MOCK_RENDERER");
    return renderer && name == RENDERER ? renderer : REAL(glGetString)(name);
}

static unsigned mock_glGetError(void) {
    unsigned error = pending_error ? pending_error : REAL(glGetError)();
    pending_error = 0;
    return error;
}

static void mock_glBufferData(unsigned target, long bytes, const void *data, unsigned usage) {
    const char *limit = getenv("MOCK_BUFFER_MIB");
    int name = 0;
    if (limit && target == COPY_WRITE_BUFFER) {
        ((void (*)(unsigned, int *))real_address("glGetIntegerv"))(target, &name);
        total_bytes -= buffer_bytes[name %= MOST_BUFFERS];
        if (total_bytes + bytes > atol(limit) << 20) {
            pending_error = OUT_OF_MEMORY;
            bytes = 0;
        }
        total_bytes += buffer_bytes[name] = bytes;
    }
    REAL(glBufferData)(target, bytes, data, usage);
}

static void mock_glDeleteBuffers(int count, const unsigned *names) {
    for (int i = 0; i < count; i++) {
        total_bytes -= buffer_bytes[names[i] % MOST_BUFFERS];
        buffer_bytes[names[i] % MOST_BUFFERS] = 0;
    }
    REAL(glDeleteBuffers)(count, names);
}

static void mock_glRenderbufferStorageMultisample(unsigned target, int samples, unsigned format, int w, int h) {
    if (getenv("MOCK_NO_SAMPLES"))
        pending_error = OUT_OF_MEMORY;
    else
        REAL(glRenderbufferStorageMultisample)(target, samples, format, w, h);
}

static unsigned mock_glGetGraphicsResetStatusARB(void) {
    return is_reset() ? GUILTY_CONTEXT_RESET : 0;
}

/* A lost context writes no names. */
static void mock_glGenBuffers(int count, unsigned *names) {
    if (!is_reset()) REAL(glGenBuffers)(count, names);
}

static void mock_glClear(unsigned mask) {
    if (getenv("MOCK_BAD_CALL")) ((void (*)(unsigned))real_address("glEnable"))(0xdead);
    REAL(glClear)(mask);
}

static void *no_configs(void *display, int screen, const int *wanted, int *count) {
    *count = 0;
    return malloc(1);
}

static void *mock_address(const char *name) {
#define OFFER(function) if (!strcmp(name, #function)) return mock_##function
    if (lists("MOCK_FORBIDDEN", name)) return forbidden;
    if (lists("MOCK_MISSING", name)) return NULL;
    OFFER(glGetString);
    OFFER(glGetError);
    OFFER(glBufferData);
    OFFER(glDeleteBuffers);
    OFFER(glRenderbufferStorageMultisample);
    OFFER(glGetGraphicsResetStatusARB);
    OFFER(glGenBuffers);
    OFFER(glClear);
    return real_address(name);
}

/* The game finds all of GL through one function, and that through this. */
void *dlsym(void *library, const char *name) {
    void *(*real_dlsym)(void *, const char *) = dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34");
    if (!strcmp(name, "eglGetProcAddress") || !strcmp(name, "glXGetProcAddress")) {
        real_address = real_dlsym(library, name);
        return mock_address;
    }
    if (getenv("MOCK_NO_CONFIGS") && !strcmp(name, "glXChooseFBConfig")) return no_configs;
    return real_dlsym(library, name);
}
