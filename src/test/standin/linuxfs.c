/*
 * Stands in for Pi4J's native library for I2C. Choosing a device's address connects the file to a packet socket,
 * i2c/ADDRESS in the tree, where a model of the chip listens: each write is one transfer. Built by make-tree.
 */
#include <errno.h>
#include <jni.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define LINUX_FILE(type, name) JNIEXPORT type JNICALL Java_com_pi4j_library_linuxfs_LinuxFile_##name
#define CALL JNIEnv *env, jclass owner

LINUX_FILE(jint, getPosixFD)(CALL, jobject file) {
  return (*env)->GetIntField(env, file, (*env)->GetFieldID(env, (*env)->GetObjectClass(env, file), "fd", "I"));
}

LINUX_FILE(jint, directIOCTL)(CALL, jint file, jlong command, jint address) {
  struct sockaddr_un chip = {.sun_family = AF_UNIX};
  char path[4096];
  snprintf(path, sizeof path, "%s/i2c/%02x", TREE, address);
  strncpy(chip.sun_path, path, sizeof chip.sun_path - 1);
  int bus = socket(AF_UNIX, SOCK_SEQPACKET, 0);
  /* As on a real bus, a chip that is missing shows only when a transfer fails. */
  connect(bus, (struct sockaddr *)&chip, sizeof chip);
  int result = command == 0x0703 ? dup2(bus, file) : -1;
  close(bus);
  return result;
}

LINUX_FILE(jint, errno)(CALL) { return errno; }
LINUX_FILE(jstring, strerror)(CALL, jint code) { return (*env)->NewStringUTF(env, strerror(code)); }
