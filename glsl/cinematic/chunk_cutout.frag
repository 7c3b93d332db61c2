#version 330 core

#include "surface.glsl"

void main() {
    vec3 place = place_seen();
    vec4 texel = texel_at(place, face_v, uv.xy);
#if u_has_normal_maps || u_has_gloss_maps || u_has_emission_maps
    // Shaded first, since the slopes that maps need are undefined once a neighbour is dropped.
    frag_color = shaded(texel, place);
    if (texel.a < least_alpha(uv, foliage)) discard;
#else
    if (texel.a < least_alpha(uv, foliage)) discard;
    frag_color = shaded(texel, place);
#endif
}
