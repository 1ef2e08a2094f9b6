#include "cluster/mpi/mpi_wire.hpp"

#include <mpi.h>

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <string>
#include <vector>

#include "platform/placement.hpp"
#include "tutti/error.hpp"

namespace tutti {
namespace {

constexpr int packet_tag = 0;

void check_mpi(int code) {
    if (code == MPI_SUCCESS) return;
    std::array<char, MPI_MAX_ERROR_STRING> text{};
    int length = 0;
    MPI_Error_string(code, text.data(), &length);
    throw Error("MPI: " + std::string(text.data(), static_cast<std::size_t>(length)));
}

std::uint32_t count_sharers() {
    MPI_Comm host = MPI_COMM_NULL;
    check_mpi(MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host));
    int size = 0;
    check_mpi(MPI_Comm_size(host, &size));
    const Affinity own = own_affinity();
    std::vector<Affinity> all(static_cast<std::size_t>(size));
    check_mpi(MPI_Allgather(&own, sizeof own, MPI_BYTE, all.data(), sizeof own, MPI_BYTE, host));
    check_mpi(MPI_Comm_free(&host));

    std::uint32_t sharers = 0;
    for (const Affinity& other : all) sharers += (other & own).any() ? 1U : 0U;
    return std::max(sharers, 1U);
}

class MpiWire final : public Wire {
public:
    MpiWire() {
        int granted = MPI_THREAD_SINGLE;
        check_mpi(MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &granted));
        if (granted < MPI_THREAD_FUNNELED) throw Error("this MPI library does not allow threads");
        check_mpi(MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN));
        int rank = 0;
        int ranks = 0;
        check_mpi(MPI_Comm_rank(MPI_COMM_WORLD, &rank));
        check_mpi(MPI_Comm_size(MPI_COMM_WORLD, &ranks));
        tree_ = {static_cast<std::uint32_t>(rank), static_cast<std::uint32_t>(ranks)};
        sharers_ = count_sharers();
    }

    [[nodiscard]] RankTree tree() const override { return tree_; }
    [[nodiscard]] std::uint32_t sharers() const override { return sharers_; }

    void post(std::uint32_t to, std::string packet) override {
        Transfer& send = sends_[to].emplace_back(Transfer{std::move(packet)});
        check_mpi(MPI_Isend(send.bytes.data(), static_cast<int>(send.bytes.size()), MPI_BYTE,
                            static_cast<int>(to), packet_tag, MPI_COMM_WORLD, &send.request));
    }

    std::size_t push(std::uint32_t to) override {
        std::deque<Transfer>& sends = sends_[to];
        while (!sends.empty() && completes(sends.front(), MPI_STATUS_IGNORE)) sends.pop_front();
        return sends.size();
    }

    std::optional<std::string> poll(std::uint32_t from) override {
        Transfer& receipt = receipts_[from];
        if (receipt.request == MPI_REQUEST_NULL) {
            receipt.bytes.resize(largest_packet);
            check_mpi(MPI_Irecv(receipt.bytes.data(), static_cast<int>(largest_packet), MPI_BYTE,
                                static_cast<int>(from), packet_tag, MPI_COMM_WORLD,
                                &receipt.request));
        }
        MPI_Status status{};
        if (!completes(receipt, &status)) return std::nullopt;
        int size = 0;
        check_mpi(MPI_Get_count(&status, MPI_BYTE, &size));
        return receipt.bytes.substr(0, static_cast<std::size_t>(size));
    }

    void close() override { check_mpi(MPI_Finalize()); }

private:
    struct Transfer {
        std::string bytes;
        MPI_Request request = MPI_REQUEST_NULL;
    };

    static bool completes(Transfer& transfer, MPI_Status* status) {
        int done = 0;
        check_mpi(MPI_Test(&transfer.request, &done, status));
        return done != 0;
    }

    RankTree tree_{};
    std::uint32_t sharers_ = 1;
    // By rank. These containers never move the bytes that MPI is using.
    std::map<std::uint32_t, std::deque<Transfer>> sends_;
    std::map<std::uint32_t, Transfer> receipts_;
};

}  // namespace

std::unique_ptr<Wire> connect_by_mpi() { return std::make_unique<MpiWire>(); }

}  // namespace tutti
