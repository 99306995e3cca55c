// The attributes of commits and of branch metadata.
#pragma once

#include "bbg/crypto/signature.h"
#include "bbg/proof/step.h"
#include "bbg/trible/entity_record.h"
#include "bbg/trible/label.h"

namespace bbg::attribute {

// The attributes that tribles v0.46.4 defines.
inline constexpr Id content = id_from_hex("4DD4DDD05CC31734B03ABB4E43188B1F");
inline constexpr Id parent = id_from_hex("317044B612C690000D798CA660ECFD2A");
inline constexpr Id message = id_from_hex("B59D147839100B6ED4B165DF76EDF3BB");
inline constexpr Id metadata = id_from_hex("88B59BD497540AC5AECDB7518E737C87");
inline constexpr Id created_at = id_from_hex("9B1E79DFD065F643954141593CD8B9E0");
inline constexpr Id signed_by = id_from_hex("ADB4FFAD247C886848161297EFF5A05B");
inline constexpr Id branch = id_from_hex("8694CC73AF96A5E1C7635C677D1B928A");
inline constexpr Id head = id_from_hex("272FBC56108F336C4D2E17289468C35F");
inline constexpr Id updated_at = id_from_hex("93B7372E3443063392CD801B03A8D390");

// Attributes that only older piles have.
inline constexpr Id short_message = id_from_hex("12290C0BE0E9207E324F24DDE0D89300");
inline constexpr Id legacy_timestamp = id_from_hex("71FF566AB4E3119FC2C5E66A18979586");

// bbg's own attributes. Two more, `checkpoint` and `rules`, are defined with the verifier.
inline constexpr Id first_parent = id_from_hex("AA15DFC9634A297E2859E4C8587CC95C");
inline constexpr Id t = id_from_hex("114F0EF6276309A3527EE4BCB1CC90A1");
inline constexpr Id genesis = id_from_hex("3C5867EF48BFF09C4E8BC34B314C13C2");
inline constexpr Id batch = id_from_hex("056639BD6F02FBA2C3828C30C515ADB1");
inline constexpr Id manifest = id_from_hex("7AB38F1C716D1CFA05068BCC6F714583");
/// In a manifest: the body of a file, which is kept only while a head lists that file.
inline constexpr Id file_body = id_from_hex("C41D6E0B93F2587A1E6B0D7C52A8F394");
inline constexpr Id upstream = id_from_hex("4E7C4194DEE999FC1A36131DCA456488");
/// A commit's list of the graphs that it changes, and the attributes of each entry there.
inline constexpr Id graph_list = id_from_hex("E85B1F47C20D93A6517F8E3AB96C04D2");
inline constexpr Id graph_name = id_from_hex("2A97D4C85E6F10B3C7481D9F63E0A5B8");
inline constexpr Id added = id_from_hex("91F3086DB7A452EC3D60C2F81A9E47B5");
inline constexpr Id removed = id_from_hex("5C0EA7319D84F6B2E8153B7AD04F9C61");

/// A signature takes two values, its halves R and S.
struct SignaturePair {
  Id r;
  Id s;

  void add(EntityRecord& record, const Signature& signature) const {
    record.add(r, Value::load(signature.data()));
    record.add(s, Value::load(signature.data() + Value::size()));
  }

  [[nodiscard]] std::optional<Signature> find(const EntityRecord& record) const {
    if (!record.find(r) && !record.find(s)) return std::nullopt;
    return std::bit_cast<Signature>(
        std::array{record.get(r, "whole signature"), record.get(s, "whole signature")});
  }
};

/// The signature that tribles defines: over a commit's content, or over a branch's head commit.
inline constexpr SignaturePair signature{id_from_hex("9DF34F84959928F93A3C40AEB6E9E499"),
                                         id_from_hex("1ACE03BF70242B289FDF00E4327C3BC6")};
/// bbg's second signature, over all the other attribute-value pairs of a commit.
inline constexpr SignaturePair seal{id_from_hex("3538588485561C100DB506285085A0E2"),
                                    id_from_hex("12A127D2AE2ABC0BAA97ADA01B4F7B84")};
/// A branch's SignedHead.
inline constexpr SignaturePair signed_head{id_from_hex("B18B3B3E24045351D53B7F4251CD604E"),
                                           id_from_hex("339D38FE5E8B23F39F574EF3494E2C0C")};

}  // namespace bbg::attribute
