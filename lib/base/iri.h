// IRIs, as far as RDF and URLs need them.
#pragma once

#include <string>
#include <string_view>

namespace bbg {

[[nodiscard]] bool has_scheme(std::string_view iri);

/// Whether `text` has a scheme and may stand between < and > as it is.
[[nodiscard]] bool is_absolute_iri(std::string_view text);

/// Resolves `reference`, which has no scheme, by RFC 3986, section 5.2.
[[nodiscard]] std::string resolve_iri(std::string_view base, std::string_view reference);

/// Encodes all but letters, digits and "-._~".
void append_percent_encoded(std::string& out, std::string_view text);

/// Decodes %XX escapes into `text`. Returns false for a bad escape, or a result that is not UTF-8.
[[nodiscard]] bool percent_decode(std::string_view encoded, std::string& text);

}  // namespace bbg
