// An ordinary C++ class, and the few lines that make it the class Account.
#include <cloak.hpp>

namespace {

class Account {
public:
    explicit Account(std::string name) : owner(std::move(name)) {}

    long deposit(long amount) {
        entries_.push_back(amount);
        return balance_ += amount;
    }

    void transfer(Account& to, long amount) {
        if (amount > balance_) throw cloak::Error(owner + " can't pay that", {"ACCOUNT", "FUNDS"});
        deposit(-amount);
        to.deposit(amount);
    }

    long balance() const { return balance_; }
    const std::vector<long>& entries() const { return entries_; }

    std::string owner;

private:
    long balance_ = 0;
    std::vector<long> entries_;
};

} // namespace

extern "C" DLLEXPORT int Account_Init(Tcl_Interp* interp) {
    return cloak::extension(interp, "account", "1.0", [&] {
        cloak::Class<Account>(interp, "::Account")
            .constructor<std::string>({"owner"})
            .method("deposit", &Account::deposit, {"amount"})
            .method("transfer", &Account::transfer, {"to", "amount"})
            .method("entries", &Account::entries, cloak::Visibility::Protected)
            .method("empty", [](const Account& self) { return self.balance() == 0; })
            .property("owner", &Account::owner)
            .property("balance", &Account::balance);
    });
}
