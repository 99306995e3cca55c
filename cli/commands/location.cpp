#include "answer_printer.h"
#include "submission.h"

namespace bbg::cli {
namespace {

Exit run_location_set(Context& context, const Arguments& arguments) {
  const Coordinates point{parse_latitude(arguments.get("LAT")), parse_longitude(arguments.get("LON"))};
  Submission submission(context, arguments);
  submission.add(SetLocation{point});
  const std::string what =
      concat("location ", degrees_text(point.latitude), ' ', degrees_text(point.longitude));
  return submission.finish(concat("Claim ", what), what, [&](JsonWriter& json) {
    json.key("lat").literal(degrees_text(point.latitude)).key("lon").literal(degrees_text(point.longitude));
  });
}

Exit run_location_within(Context& context, const Arguments& arguments) {
  print_answer(context, context.get(Claim::parse({"locations", arguments.get("SOUTH"), arguments.get("WEST"),
                                                  arguments.get("NORTH"), arguments.get("EAST")})));
  return Exit::done;
}

}  // namespace

Command location_command() {
  return {.name = "location",
          .summary = "Say where you are, and find who claims to be in an area",
          .example = "bbg location set 47.3769 8.5417",
          .notes = "A location is its neuron's signed word. Nothing checks that it is true.",
          .subcommands = {
              {"set", "Claim a location, in place of your last", "bbg location set 47.3769 8.5417",
               with_submission_options(
                   {{"LAT", Takes::one, "Degrees north"}, {"LON", Takes::one, "Degrees east"}}),
               run_location_set},
              {"within",
               "List the claims in a box; 'bbg prove locations' proves the same",
               "bbg location within 45 5 48 11",
               {{"SOUTH", Takes::one, "The least latitude"},
                {"WEST", Takes::one, "The western longitude"},
                {"NORTH", Takes::one, "The greatest latitude"},
                {"EAST", Takes::one, "The eastern longitude; less than WEST across the 180th meridian"},
                at_option},
               run_location_within},
          }};
}

}  // namespace bbg::cli
