#version 330 core
// Leaves and other blocks with holes. This is chunk.frag, except that clear texels are discarded.

#include "surface.glsl"

void main() {
    vec3 displaced_uv = place_seen();
    vec4 texel = texel_at(displaced_uv, face_v, uv.xy);
#if u_has_normal_maps || u_has_gloss_maps || u_has_emission_maps
    // Sampling these maps needs derivatives, which are undefined once a neighbouring pixel has been
    // discarded. The shading therefore comes first.
    frag_color = shaded(texel, displaced_uv);
    if (texel.a < least_alpha(uv, foliage)) discard;
#else
    if (texel.a < least_alpha(uv, foliage)) discard;
    frag_color = shaded(texel, displaced_uv);
#endif
}
