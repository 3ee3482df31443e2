// Registers the functions of ../rust/lib.rs. No Rust frame is on the stack when an error leaves here.

#include <stdint.h>

#include <R_ext/Rdynload.h>
#include <Rinternals.h>

SEXP savvy_start__ffi(SEXP question, SEXP options, SEXP inputs, SEXP run);
SEXP savvy_wait__ffi(SEXP work);
SEXP savvy_cancel__ffi(SEXP work);
SEXP savvy_schema__ffi(void);
SEXP savvy_nearest__ffi(SEXP texts);

// savvy marks a failure by the lowest bit. The rest points to a message, or to a jump that R began.
static SEXP checked(SEXP result) {
    uintptr_t address = (uintptr_t)result;
    if (address % 2 == 0) {
        return result;
    }
    SEXP cause = (SEXP)(address - 1);
    if (TYPEOF(cause) == CHARSXP) {
        Rf_errorcall(R_NilValue, "%s", CHAR(cause));
    }
    R_ContinueUnwind(cause);
}

static SEXP start(SEXP question, SEXP options, SEXP inputs, SEXP run) {
    return checked(savvy_start__ffi(question, options, inputs, run));
}
static SEXP await(SEXP work) { return checked(savvy_wait__ffi(work)); }
static SEXP cancel(SEXP work) { return checked(savvy_cancel__ffi(work)); }
static SEXP schema(void) { return checked(savvy_schema__ffi()); }
static SEXP nearest(SEXP texts) { return checked(savvy_nearest__ffi(texts)); }

static const R_CallMethodDef functions[] = {
    {"native_start", (DL_FUNC)&start, 4},
    {"native_wait", (DL_FUNC)&await, 1},
    {"native_cancel", (DL_FUNC)&cancel, 1},
    {"native_schema", (DL_FUNC)&schema, 0},
    {"native_nearest", (DL_FUNC)&nearest, 1},
    {NULL, NULL, 0},
};

void R_init_posmat(DllInfo *library) {
    R_registerRoutines(library, NULL, functions, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
}
