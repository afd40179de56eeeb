#include "model/history.h"

#include <algorithm>
#include <set>

namespace cloak {
namespace {

using Standing = Contribution::Standing;

// Past this many, the oldest come to count as part of the creation, so that memory stays flat.
constexpr std::size_t mostContributions = 64;

bool isWithdrawn(const Contribution& each) { return each.standing == Standing::Withdrawn; }
bool isTentative(const Contribution& each) { return each.standing == Standing::Tentative; }

std::set<const Method*> methodsIn(const Image& image) {
    std::set<const Method*> methods{image.constructor.get(), image.destructor.get()};
    methods.erase(nullptr);
    for (const ScopeImage* scope : {&image.own, &image.members, &image.classLevel}) {
        for (const ScopeImage::Entry& entry : scope->methods) methods.insert(entry.method.get());
    }
    return methods;
}

} // namespace

Contribution::Contribution(Object& of, Ref<SourceFile> by, Standing now)
    : subject(of), file(std::move(by)), stamp(of.engine().nextStamp()), standing(now) {
    if (file) file->contributions.append(*this);
}

History::History(Object& subject, Ref<SourceFile> file) : subject_(subject) {
    contributions_.emplace_back(subject, std::move(file), Standing::Settled);
}

History& History::ensure(Object& subject) {
    return subject.ensureExtras().attachments.ensure<History>(subject, nullptr);
}

void History::noteCreation(Object& cls) {
    cls.ensureExtras().attachments.ensure<History>(cls, SourceFiles::of(cls.engine()).current());
}

void History::noteDefinition(Object& subject, Standing standing) {
    if (!subject.isAlive()) return;
    History* history = of(subject);
    if (history && history->isCreating) return;
    // A procedure that makes an object and furnishes it does so for its caller.
    bool isFurnished =
        !subject.asClass() && subject.wasAutoNamed && tcl::Frame::current(subject.interp()).hasLocals();
    Ref<SourceFile> file = isFurnished ? nullptr : SourceFiles::of(subject.engine()).current();
    if (!history && file && SourceFiles::of(subject.engine()).hasJustMade(subject))
        history = &subject.ensureExtras().attachments.ensure<History>(subject, file);
    if (history || file) ensure(subject).begin(file, standing);
}

void History::begin(const Ref<SourceFile>& file, Standing standing) {
    const Contribution& last = contributions_.back();
    if (!last.after && !last.isCreation() && last.file == file && last.standing == standing) return;
    bool wasOpen = !last.after;
    close();
    contributions_.emplace_back(subject_, file, standing).before = wasOpen ? last.after : takeImage();

    auto isSettled = [](const Contribution& each) { return each.standing == Standing::Settled; };
    if (contributions_.size() <= mostContributions ||
        !std::all_of(contributions_.begin(), contributions_.end(), isSettled))
        return;
    auto oldest = std::next(contributions_.begin());
    Image both = *contributions_.front().after;
    apply(*oldest, both);
    contributions_.front().after = std::make_shared<Image>(std::move(both));
    contributions_.erase(oldest);
}

std::shared_ptr<const Image> History::takeImage() const {
    Image image = Image::of(subject_);
    image.dropForeignMethods();
    return std::make_shared<Image>(std::move(image));
}

std::size_t History::retiredMethods() const {
    if (!hasLaterContributions()) return 0;
    std::set<const Method*> retired;
    for (const Contribution& each : contributions_) {
        for (const Image* image : {each.before.get(), each.after.get()}) {
            if (image) retired.merge(methodsIn(*image));
        }
    }
    for (const Method* method : methodsIn(Image::of(subject_))) retired.erase(method);
    return retired.size();
}

void History::close() {
    if (!contributions_.back().after) contributions_.back().after = takeImage();
}

// What was typed at a prompt, or defined by a method, gives way to a file.
void History::apply(const Contribution& contribution, Image& image) const {
    const Class& family = subject_.asClass() ? *subject_.asClass() : subject_.cls();
    bool yields = !contribution.file && contribution.stamp < contributions_.front().stamp;
    image.applyChange(*contribution.before, *contribution.after, *family.dialect,
                      yields ? Precedence::Present : Precedence::Change);
}

bool History::withdraw(const SourceFile& file) {
    close();
    bool hadAny = false;
    for (Contribution& each : contributions_) {
        if (each.file.get() != &file || each.isCreation() || each.standing != Standing::Settled) continue;
        each.standing = Standing::Withdrawn;
        hadAny = true;
    }
    return hadAny;
}

void History::recreate(const Ref<SourceFile>& file) {
    for (const SourceFile* each : {creator(), file.get()}) {
        if (each) withdraw(*each);
    }
    contributions_.front().standing = Standing::Withdrawn;
    Contribution& creation = contributions_.emplace_front(subject_, file, Standing::Tentative);
    creation.after = takeImage();
}

bool History::restoreOrder() {
    close();
    auto lastWithdrawn = std::find_if(contributions_.rbegin(), contributions_.rend(), isWithdrawn);
    if (lastWithdrawn == contributions_.rend()) return false;
    auto firstNew = std::find_if(lastWithdrawn.base(), contributions_.end(), isTentative);
    std::list<Contribution> later;
    for (auto each = lastWithdrawn.base(); each != firstNew && firstNew != contributions_.end();) {
        auto next = std::next(each);
        if (each->file) later.splice(later.end(), contributions_, each);
        each = next;
    }
    bool isChanged = !later.empty();
    contributions_.splice(contributions_.end(), later);
    return isChanged;
}

Image History::replay() const {
    Image image = *contributions_.front().after;
    for (const Contribution& each : contributions_) {
        if (!each.isCreation() && !isWithdrawn(each)) apply(each, image);
    }
    image.addForeignMethodsOf(Image::of(subject_));
    return image;
}

void History::commit() {
    contributions_.remove_if(isWithdrawn);
    for (Contribution& each : contributions_) each.standing = Standing::Settled;
}

void History::rollBack(Image& image, std::uint64_t stamp) {
    close();
    contributions_.remove_if(isTentative);
    for (Contribution& each : contributions_) {
        each.standing = Standing::Settled;
        if (each.stamp > stamp && !each.isCreation()) apply(each, image);
    }
}

} // namespace cloak
