/* This library is preloaded into the game to make Mesa behave as other GL drivers do. Each of these
 * environment variables turns on one quirk:
 *
 *   MOCK_RENDERER      The driver reports this name.
 *   MOCK_BUFFER_MIB    Allocating a buffer fails once all buffers together would exceed this size.
 *   MOCK_NO_SAMPLES    Allocating a multisampled renderbuffer fails.
 *   MOCK_RESET_FILE    The context is lost once this file exists.
 *   MOCK_FORBIDDEN     Calling any function in this list aborts the program.
 *   MOCK_MISSING       The driver lacks the functions in this list.
 *   MOCK_BAD_CALL      Each glClear also makes a call that GL rejects.
 *   MOCK_NO_CONFIGS    The driver offers no pixel formats.
 *
 * The names in a list are separated by spaces.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* These values come from GL's headers, which need not be installed. */
enum {
    GL_NO_ERROR = 0,
    GL_OUT_OF_MEMORY = 0x0505,
    GL_RENDERER = 0x1f01,
    GL_GUILTY_CONTEXT_RESET = 0x8253,
    GL_COPY_WRITE_BUFFER = 0x8f37,
};

enum {
    INVALID_CAPABILITY = 0xdead,
    MAX_BUFFERS = 1 << 16,
    BYTES_PER_MIB = 1 << 20,
};

/* This is Mesa's own eglGetProcAddress or glXGetProcAddress. */
static void *(*real_get_proc_address)(const char *name);

/* REAL(glFoo) is Mesa's own glFoo. It has the same type as mock_glFoo. */
#define REAL(name) ((__typeof__(&mock_##name))real_get_proc_address(#name))

/* The next glGetError returns this error, if there is one. */
static unsigned pending_error = GL_NO_ERROR;

/* This array holds the size of each buffer, indexed by the buffer's GL name. */
static long buffer_bytes[MAX_BUFFERS];
static long total_bytes;

/* Returns whether the list in an environment variable contains a function's name. */
static bool is_listed(const char *variable, const char *name) {
    const char *list = getenv(variable);
    if (!list) {
        return false;
    }
    const char *match = strstr(list, name);
    if (!match) {
        return false;
    }
    char next_character = match[strlen(name)];
    return next_character == ' ' || next_character == '\0';
}

static bool is_context_lost(void) {
    const char *path = getenv("MOCK_RESET_FILE");
    return path && access(path, F_OK) == 0;
}

static void forbidden_function(void) {
    fputs("a forbidden function was called\n", stderr);
    abort();
}

static void record_buffer_size(unsigned buffer, long bytes) {
    unsigned index = buffer % MAX_BUFFERS;
    total_bytes += bytes - buffer_bytes[index];
    buffer_bytes[index] = bytes;
}

static const char *mock_glGetString(unsigned name) {
    const char *renderer = getenv("MOCK_RENDERER");
    if (renderer && name == GL_RENDERER) {
        return renderer;
    }
    return REAL(glGetString)(name);
}

static unsigned mock_glGetError(void) {
    if (pending_error == GL_NO_ERROR) {
        return REAL(glGetError)();
    }
    unsigned error = pending_error;
    pending_error = GL_NO_ERROR;
    return error;
}

static void mock_glBufferData(unsigned target, long bytes, const void *data, unsigned usage) {
    const char *limit_mib = getenv("MOCK_BUFFER_MIB");
    if (limit_mib && target == GL_COPY_WRITE_BUFFER) {
        void (*glGetIntegerv)(unsigned, int *) = real_get_proc_address("glGetIntegerv");
        /* Querying the target itself gives the name of the buffer that is bound to it. */
        int bound_buffer = 0;
        glGetIntegerv(target, &bound_buffer);

        /* The buffer's old storage is released, whether or not the new storage fits. */
        record_buffer_size(bound_buffer, 0);
        if (total_bytes + bytes > atol(limit_mib) * BYTES_PER_MIB) {
            pending_error = GL_OUT_OF_MEMORY;
            bytes = 0;
        }
        record_buffer_size(bound_buffer, bytes);
    }
    REAL(glBufferData)(target, bytes, data, usage);
}

static void mock_glDeleteBuffers(int count, const unsigned *buffers) {
    for (int i = 0; i < count; i++) {
        record_buffer_size(buffers[i], 0);
    }
    REAL(glDeleteBuffers)(count, buffers);
}

static void mock_glRenderbufferStorageMultisample(unsigned target, int samples, unsigned format,
                                                  int width, int height) {
    if (getenv("MOCK_NO_SAMPLES")) {
        pending_error = GL_OUT_OF_MEMORY;
    } else {
        REAL(glRenderbufferStorageMultisample)(target, samples, format, width, height);
    }
}

static unsigned mock_glGetGraphicsResetStatusARB(void) {
    return is_context_lost() ? GL_GUILTY_CONTEXT_RESET : GL_NO_ERROR;
}

/* A lost context creates no buffers, and leaves the caller's array untouched. */
static void mock_glGenBuffers(int count, unsigned *buffers) {
    if (!is_context_lost()) {
        REAL(glGenBuffers)(count, buffers);
    }
}

static void mock_glClear(unsigned mask) {
    if (getenv("MOCK_BAD_CALL")) {
        void (*glEnable)(unsigned) = real_get_proc_address("glEnable");
        glEnable(INVALID_CAPABILITY);
    }
    REAL(glClear)(mask);
}

/* Returns an empty list of pixel formats. The caller frees the list, so it must be allocated. */
static void *mock_glXChooseFBConfig(void *display, int screen, const int *attributes, int *count) {
    *count = 0;
    return malloc(1);
}

#define RETURN_MOCK_IF_NAMED(function)  \
    if (strcmp(name, #function) == 0) { \
        return mock_##function;         \
    }

static void *mock_get_proc_address(const char *name) {
    if (is_listed("MOCK_FORBIDDEN", name)) {
        return forbidden_function;
    }
    if (is_listed("MOCK_MISSING", name)) {
        return NULL;
    }
    RETURN_MOCK_IF_NAMED(glGetString);
    RETURN_MOCK_IF_NAMED(glGetError);
    RETURN_MOCK_IF_NAMED(glBufferData);
    RETURN_MOCK_IF_NAMED(glDeleteBuffers);
    RETURN_MOCK_IF_NAMED(glRenderbufferStorageMultisample);
    RETURN_MOCK_IF_NAMED(glGetGraphicsResetStatusARB);
    RETURN_MOCK_IF_NAMED(glGenBuffers);
    RETURN_MOCK_IF_NAMED(glClear);
    return real_get_proc_address(name);
}

/* The game looks up every GL function through eglGetProcAddress or glXGetProcAddress, and looks up
 * those two with dlsym. Replacing dlsym therefore lets this library intercept all of GL.
 */
void *dlsym(void *library, const char *name) {
    /* Calling dlsym here would recurse, so dlvsym looks up the C library's own dlsym. */
    void *(*real_dlsym)(void *, const char *) = dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34");
    if (strcmp(name, "eglGetProcAddress") == 0 || strcmp(name, "glXGetProcAddress") == 0) {
        real_get_proc_address = real_dlsym(library, name);
        return mock_get_proc_address;
    }
    if (getenv("MOCK_NO_CONFIGS")) {
        RETURN_MOCK_IF_NAMED(glXChooseFBConfig);
    }
    return real_dlsym(library, name);
}
