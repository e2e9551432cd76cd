/* Stands in for Pi4J's native gpiod library: each line is a file that holds 0 or 1. Built by make-tree. */
#include <fcntl.h>
#include <jni.h>
#include <stdio.h>
#include <unistd.h>

#define GPIOD(type, name) JNIEXPORT type JNICALL Java_com_pi4j_library_gpiod_internal_GpioD_##name
#define CALL JNIEnv *env, jclass owner

static jobject boxed(JNIEnv *env, jlong value) {
  jclass type = (*env)->FindClass(env, "java/lang/Long");
  return (*env)->NewObject(env, type, (*env)->GetMethodID(env, type, "<init>", "(J)V"), value);
}

/* A line's "pointer" is its file's descriptor. */
GPIOD(jobject, c_1gpiod_1chip_1get_1line)(CALL, jlong chip, jint offset) {
  char path[4096];
  snprintf(path, sizeof path, "%s/gpio/%d", TREE, offset);
  int file = open(path, O_RDWR);
  return file < 0 ? NULL : boxed(env, file);
}

GPIOD(jint, c_1gpiod_1line_1set_1value)(CALL, jlong line, jint value) {
  return pwrite(line, value ? "1" : "0", 1, 0) == 1 ? 0 : -1;
}

/* A line that holds H makes its reader hang. */
GPIOD(jint, c_1gpiod_1line_1get_1value)(CALL, jlong line) {
  char level = 0;
  while (pread(line, &level, 1, 0) == 1 && level == 'H') usleep(10000);
  return level == '1';
}

GPIOD(jint, c_1gpiod_1line_1request_1output)(CALL, jlong line, jstring consumer, jint value) {
  return pwrite(line, value ? "1" : "0", 1, 0) == 1 ? 0 : -1;
}

GPIOD(jint, c_1gpiod_1line_1request_1input_1flags)(CALL, jlong line, jstring consumer, jint flags) { return 0; }
GPIOD(jint, c_1gpiod_1line_1direction)(CALL, jlong line) { return 2; }
GPIOD(void, c_1gpiod_1line_1release)(CALL, jlong line) { close(line); }
GPIOD(jobject, gpiod_1chip_1iter_1new)(CALL) { return boxed(env, 1); }
GPIOD(jobject, c_1gpiod_1chip_1iter_1next_1noclose)(CALL, jlong chips) { return boxed(env, 1); }
GPIOD(void, c_1gpiod_1chip_1iter_1free_1noclose)(CALL, jlong chips) {}
GPIOD(void, c_1gpiod_1chip_1close)(CALL, jlong chip) {}
GPIOD(jint, c_1gpiod_1chip_1num_1lines)(CALL, jlong chip) { return 58; }
GPIOD(jstring, c_1gpiod_1chip_1name)(CALL, jlong chip) { return (*env)->NewStringUTF(env, "gpiochip0"); }
GPIOD(jstring, c_1gpiod_1chip_1label)(CALL, jlong chip) { return (*env)->NewStringUTF(env, "pinctrl-rp1"); }
GPIOD(jstring, c_1gpiod_1strerror)(CALL) { return (*env)->NewStringUTF(env, "no such line"); }
