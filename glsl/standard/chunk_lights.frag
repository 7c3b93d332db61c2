#version 330 core
// Point lights on terrain. The colour is added to the picture, and alpha dims what is there.

#include "tile.glsl"
#include "haze.glsl"
#include "lamps.glsl"
#include "relief.glsl"

uniform bool u_pixel_lights = true;

// chunk_lights.vert describes these inputs.
in vec2 uv;
in float face_v;
flat in float layer;
flat in vec3 normal;
in vec3 position;
centroid in vec3 vertex_light;
centroid in float strength;

layout(location = 0) out vec4 frag_color;

void main() {
    vec3 displaced_uv = displaced(vec3(uv, layer), position, normal);
    vec4 texel = texel_at(displaced_uv, face_v, uv);
#if u_has_normal_maps
    vec2 stored_normal = textureGrad(u_surface_maps, displaced_uv, dFdx(uv), dFdy(uv)).xy;
    vec3 mapped_normal = bumped_normal(stored_normal, normal);
#else
    vec3 mapped_normal = normal;
#endif
    if (texel.a < 0.5) discard;

    // Without u_pixel_lights, the vertex stage has summed all but the light in the player's hand.
    // That light is listed first if it exists, so the first entry's is_held is the count: 0 or 1.
    int light_count = u_pixel_lights ? u_light_count : int(lights[u_light_list[0]].is_held);
    vec3 sum = vertex_light;
    for (int i = 0; i < light_count; i++) {
        sum += shine(lights[u_light_list[i]], position, normal, mapped_normal);
    }
    vec4 added = levelled(sum, strength);
    frag_color = vec4(texel.rgb * added.rgb * left_at(position), added.a);
}
