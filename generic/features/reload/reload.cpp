#include "features/reload/reload.h"

#include "features/reload/transaction.h"
#include "oo/native/twins.h"

namespace cloak::reload {
namespace {

constexpr const char* usage = "?-encoding name? fileName ?fileName ...?";

struct Underway final : Attachment {
    Transaction* transaction = nullptr;
};

struct Request {
    // The option and its value, or nothing.
    Args encoding;
    Args files;
};

// From the global level, a file goes to the namespace in which it has made its classes.
Status source(Engine& engine, Transaction& transaction, const Request& request) {
    Tcl_Interp* interp = engine.interp;
    for (Tcl_Obj* file : request.files) {
        transaction.prepareFor(file);
        Ref<SourceFile> known = SourceFiles::of(engine).named(file);
        bool isAtTop = tcl::Frame::current(interp) == tcl::Frame::global(interp);
        bool goesHome = isAtTop && known && known->home && known->home.text() != "::" &&
                        tcl::findNamespace(interp, known->home);
        List words = goesHome ? List{Value("::namespace"), Value("inscope"), known->home, Value("::source")}
                              : List{Value("::source")};
        Status status = tcl::evalNow(interp, words.add(request.encoding).add(file));
        if (status != TCL_OK || Tcl_InterpDeleted(interp)) return status;
    }
    return TCL_OK;
}

Status reloadAlone(Engine& engine, Transaction& transaction, const Request& request) {
    Tcl_Interp* interp = engine.interp;
    Status status = source(engine, transaction, request);
    if (Tcl_InterpDeleted(interp)) return status;
    if (status == TCL_OK) {
        Value result = Tcl_GetObjResult(interp);
        status = transaction.commit();
        if (status == TCL_OK) succeed(interp, result);
    }
    SavedResult outcome(interp, status);
    if (status != TCL_OK && !Tcl_InterpDeleted(interp)) transaction.rollBack();
    oo::refreshTwins(engine);
    return status;
}

Status reloadCommand(oo::Language& language, Tcl_Interp* interp, Args args) {
    Engine& engine = language.engine;
    Size options = args.size() > 2 && textOf(args[1]) == "-encoding" ? 2 : 0;
    Request request{args.from(1).first(options), args.from(1 + options)};
    if (request.files.empty()) return failUsage(interp, args, 1, usage);
    // A file's top level is not meant for the frame of a procedure, nor for the namespace of an object.
    tcl::Frame frame = tcl::Frame::current(interp);
    tcl::Uplevel place(interp, frame.hasLocals() ? tcl::Frame::global(interp) : frame);

    Underway& underway = engine.attachments.ensure<Underway>();
    if (underway.transaction && Reloading::of(engine)) return source(engine, *underway.transaction, request);
    if (underway.transaction)
        return fail(interp, {"CLOAK", "RELOAD", "BUSY"},
                    {"can't reload a file while another reload is ending"});
    Transaction transaction(engine);
    underway.transaction = &transaction;
    Status status = guarded(interp, [&] { return reloadAlone(engine, transaction, request); });
    underway.transaction = nullptr;
    return status;
}

constexpr oo::CommandSpec reloadSpec{"reload", {1, oo::any, usage}, reloadCommand};

} // namespace

void install(oo::Language& language) { language.create(reloadSpec); }

} // namespace cloak::reload
