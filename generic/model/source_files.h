// Which file a definition belongs to: the one that is being sourced, whichever procedures it calls on the
// way. What a method defines is the program's behaviour, and no file's; nor is what a package's script
// defines the business of the file that required it.
#pragma once

#include "model/object.h"

#include <map>

namespace cloak {

struct Contribution;
class SourceFiles;

class SourceFile : public Counted<SourceFile> {
public:
    SourceFile(SourceFiles& owner, std::string path) : owner_(&owner), path_(std::move(path)) {}
    ~SourceFile();

    // See history.h.
    IntrusiveList<Contribution> contributions;
    // The namespace from which it was last sourced, unless that was a method's.
    Value home;

private:
    friend class SourceFiles;

    SourceFiles* owner_;
    const std::string path_;
};

class SourceFiles final : public Attachment {
public:
    explicit SourceFiles(Engine& engine) : engine_(engine) {}
    SourceFiles(const SourceFiles&) = delete;
    SourceFiles& operator=(const SourceFiles&) = delete;
    ~SourceFiles() override;

    static SourceFiles& of(Engine& engine) { return engine.attachments.ensure<SourceFiles>(engine); }

    // Follows Tcl's "source" and "package" from now on.
    static void watch(Engine& engine);

    // Null if a definition made now is no file's.
    Ref<SourceFile> current();
    Ref<SourceFile> named(Tcl_Obj* path);

    // Whether the file that is being sourced has made OBJECT, and has sourced no other since.
    bool hasJustMade(const Object& object) const { return object.id() > loading_.lastOlderId; }

    // How many calls of "package" are under way.
    unsigned packageDepth() const { return loading_.packageDepth; }

private:
    friend class SourceFile;

    struct Loading {
        // The frame from which the innermost file was sourced. Only its address matters.
        tcl::Frame sourcedIn;
        // The file that was being sourced when "package" was last called, until another is.
        Value requiring;
        unsigned packageDepth = 0;
        std::uint64_t lastOlderId = 0;
        Value home;
    };

    Engine& engine_;
    std::map<std::string, SourceFile*, std::less<>> byPath_;
    Loading loading_;
    // The last answer of named().
    Value lastPath_;
    Ref<SourceFile> last_;
};

} // namespace cloak
