/* The tag of every C++ exception. The compiler expects its runtime to define it, and Debian's does not. */
__asm__(
    ".globl __cpp_exception\n"
    ".tagtype __cpp_exception i32\n"
    "__cpp_exception:\n");
