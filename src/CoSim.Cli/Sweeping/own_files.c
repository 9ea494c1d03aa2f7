/* Gives one run of `cosim run --vary` its own copy of each file that it writes, so that runs can go side by side.
 *
 * It is preloaded into the simulator. A file that is opened for writing, such as /home/a/out.txt, becomes
 * $COSIM_RUN_FOLDER/files/home/a/out.txt, and from then on the name means that copy, even once it has been deleted. An
 * empty $COSIM_RUN_FOLDER/taken/home/a/out.txt.mark records that, and its suffix leaves the name free for a later folder.
 * Every other file is the real one. See RunFolder.cs. */
#define _GNU_SOURCE
#undef _FORTIFY_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(function) ((__typeof__(&function))dlsym(RTLD_NEXT, #function))
#define OWN_AT(at, path, flags) own_path_at(at, path, flags, (char[PATH_MAX]){0})
#define OWN(path, flags) OWN_AT(AT_FDCWD, path, flags)
#define REPLACING (O_WRONLY | O_TRUNC)

static bool is_under(const char *path, const char *folder) {
  return strncmp(path, folder, strlen(folder)) == 0 && path[strlen(folder)] == '/';
}

/* The full name with no links, of a file that need not exist. False if its folder does not. */
static bool resolve(const char *path, char *full) {
  char copy[PATH_MAX], folder[PATH_MAX];
  const char *slash = strrchr(path, '/');
  return realpath(path, full) ||
         (snprintf(copy, PATH_MAX, "%s", path) < PATH_MAX && *path && realpath(dirname(copy), folder) &&
          snprintf(full, PATH_MAX, "%s/%s", folder, slash ? slash + 1 : path) < PATH_MAX);
}

static void make_folders_of(char *path) {
  for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') *slash = 0, mkdir(path, 0777);
}

/* `from` is null for an empty file. */
static void make_file(const char *path, mode_t mode, const char *from) {
  int file = REAL(openat)(AT_FDCWD, path, O_WRONLY | O_CREAT | O_CLOEXEC, mode);
  if (from) {
    int source = REAL(openat)(AT_FDCWD, from, O_RDONLY | O_CLOEXEC);
    while (sendfile(file, source, NULL, INT_MAX) > 0) continue;
    close(source);
  }
  close(file);
}

/* Whether a file that is opened with those flags is the run's copy, `own`. Devices, pipes and folders stay shared. */
static bool is_own(const char *path, int flags, char *own) {
  const char *folder = getenv("COSIM_RUN_FOLDER");
  char full[PATH_MAX], mark[PATH_MAX];
  struct stat real;
  if (!folder || is_under(path, "/dev") || is_under(path, "/proc")) return false;
  const bool exists = REAL(fstatat)(AT_FDCWD, path, &real, 0) == 0;
  if ((exists && !S_ISREG(real.st_mode)) || !resolve(path, full) || is_under(full, folder) ||
      snprintf(own, PATH_MAX, "%s/files%s", folder, full) >= PATH_MAX ||
      snprintf(mark, PATH_MAX, "%s/taken%s.mark", folder, full) >= PATH_MAX)
    return false;
  if (REAL(fstatat)(AT_FDCWD, mark, &(struct stat){0}, 0) == 0) return true;
  if (!(flags & (O_WRONLY | O_RDWR | O_CREAT))) return false;
  make_folders_of(own), make_folders_of(mark);
  if (exists) make_file(own, real.st_mode & 0777, flags & O_TRUNC ? NULL : path);
  make_file(mark, 0666, NULL);
  return true;
}

/* The name to use for a file in the open folder `at`. Some programs try a null name, to learn whether a call exists. */
static const char *own_path_at(int at, const char *volatile path, int flags, char *own) {
  const int error = errno;
  char link[32], folder[PATH_MAX], joined[PATH_MAX];
  const char *name = path && *path ? path : NULL;
  if (name && *name != '/' && at != AT_FDCWD) {
    snprintf(link, sizeof link, "/proc/self/fd/%d", at);
    name = realpath(link, folder) && snprintf(joined, PATH_MAX, "%s/%s", folder, name) < PATH_MAX ? joined : NULL;
  }
  name = name && is_own(name, flags, own) ? own : path;
  errno = error;
  return name;
}

static int flags_of(const char *mode) { return *mode == 'w' ? REPLACING : strpbrk(mode, "a+") ? O_RDWR : O_RDONLY; }

static int open_own(int at, const char *path, int flags, va_list rest) {
  const mode_t mode = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;
  return REAL(openat)(at, OWN_AT(at, path, flags), flags, mode);
}

int open(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  const int file = open_own(AT_FDCWD, path, flags, rest);
  va_end(rest);
  return file;
}

int openat(int at, const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  const int file = open_own(at, path, flags, rest);
  va_end(rest);
  return file;
}

int creat(const char *path, mode_t mode) { return open(path, REPLACING | O_CREAT, mode); }
FILE *fopen(const char *path, const char *mode) { return REAL(fopen)(OWN(path, flags_of(mode)), mode); }
FILE *freopen(const char *path, const char *mode, FILE *old) { return REAL(freopen)(OWN(path, flags_of(mode)), mode, old); }

/* Programs that were built with _FORTIFY_SOURCE use these names. */
int __open_2(const char *path, int flags) { return open(path, flags, 0); }
int __open64_2(const char *path, int flags) { return open(path, flags, 0); }
int __openat_2(int at, const char *path, int flags) { return openat(at, path, flags, 0); }
int __openat64_2(int at, const char *path, int flags) { return openat(at, path, flags, 0); }

int open64(const char *path, int flags, ...) __attribute__((alias("open")));
int openat64(int at, const char *path, int flags, ...) __attribute__((alias("openat")));
int creat64(const char *path, mode_t mode) __attribute__((alias("creat")));
FILE *fopen64(const char *path, const char *mode) __attribute__((alias("fopen")));
FILE *freopen64(const char *path, const char *mode, FILE *file) __attribute__((alias("freopen")));

int renameat2(int at, const char *from, int to_at, const char *to, unsigned flags) {
  return REAL(renameat2)(at, OWN_AT(at, from, O_RDWR), to_at, OWN_AT(to_at, to, O_RDWR), flags);
}
int renameat(int at, const char *from, int to_at, const char *to) { return renameat2(at, from, to_at, to, 0); }
int rename(const char *from, const char *to) { return renameat(AT_FDCWD, from, AT_FDCWD, to); }
int unlinkat(int at, const char *path, int flags) { return REAL(unlinkat)(at, OWN_AT(at, path, REPLACING), flags); }
int unlink(const char *path) { return unlinkat(AT_FDCWD, path, 0); }
int remove(const char *path) { return REAL(remove)(OWN(path, REPLACING)); }

int faccessat(int at, const char *path, int how, int flags) {
  return REAL(faccessat)(at, OWN_AT(at, path, O_RDONLY), how, flags);
}
int access(const char *path, int how) { return faccessat(AT_FDCWD, path, how, 0); }
int euidaccess(const char *path, int how) { return faccessat(AT_FDCWD, path, how, AT_EACCESS); }
int eaccess(const char *path, int how) { return euidaccess(path, how); }

int statx(int at, const char *path, int flags, unsigned mask, struct statx *status) {
  return REAL(statx)(at, OWN_AT(at, path, O_RDONLY), flags, mask, status);
}
int fstatat(int at, const char *path, struct stat *status, int flags) {
  return REAL(fstatat)(at, OWN_AT(at, path, O_RDONLY), status, flags);
}
int fstatat64(int at, const char *path, struct stat64 *status, int flags) {
  return REAL(fstatat64)(at, OWN_AT(at, path, O_RDONLY), status, flags);
}
int stat(const char *path, struct stat *status) { return fstatat(AT_FDCWD, path, status, 0); }
int stat64(const char *path, struct stat64 *status) { return fstatat64(AT_FDCWD, path, status, 0); }
int lstat(const char *path, struct stat *status) { return fstatat(AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW); }
int lstat64(const char *path, struct stat64 *status) { return fstatat64(AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW); }

/* Make and .NET ask by these older names, the latter for the tasks `load` and `dump`. */
int __xstat(int version, const char *path, struct stat *status) { return (void)version, stat(path, status); }
int __lxstat(int version, const char *path, struct stat *status) { return (void)version, lstat(path, status); }
int __fxstatat(int version, int at, const char *path, struct stat *status, int flags) {
  return (void)version, fstatat(at, path, status, flags);
}
int __fxstatat64(int version, int at, const char *path, struct stat64 *status, int flags) {
  return (void)version, fstatat64(at, path, status, flags);
}
int __xstat64(int version, const char *path, struct stat64 *status) { return (void)version, stat64(path, status); }
int __lxstat64(int version, const char *path, struct stat64 *status) { return (void)version, lstat64(path, status); }
