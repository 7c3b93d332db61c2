#version 330 core
// Glass, which is blended over what is behind it.

#include "tile.glsl"
#include "haze.glsl"
#include "emission.glsl"

// chunk.vert describes these inputs.
in vec3 uv;
in vec3 position;
in float sunset;
in float face_v;
centroid in vec3 light;

layout(location = 0) out vec4 frag_color;

const float EMISSION_STRENGTH = 1.05;
// Even wholly clear glass shows as a faint film, with this colour and opacity.
const vec3 FILM_COLOR = vec3(0.75, 0.88, 0.95);
const float FILM_OPACITY = 0.1;

void main() {
    vec4 texel = texel_at(uv, face_v);
    // The texel's own colour replaces the film's, and does so wholly from an alpha of 0.25.
    vec3 color = mix(FILM_COLOR, texel.rgb, min(texel.a * 4.0, 1.0)) * light;
    color = with_emission(color, uv, EMISSION_STRENGTH);
    float opacity = max(texel.a, FILM_OPACITY);
    frag_color = vec4(hazed(color, position, sunset), opacity * left_at(position));
}
