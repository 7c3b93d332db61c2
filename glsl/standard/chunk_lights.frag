#version 330 core

#include "tile.glsl"
#include "haze.glsl"
#include "lamps.glsl"
#include "relief.glsl"

uniform bool u_pixel_lights = true;

in vec2 uv;
in float face_v;
flat in float layer;
flat in vec3 normal;
in vec3 position;
centroid in vec3 vertex_light;
centroid in float strength;

layout(location = 0) out vec4 frag_color;

void main() {
    vec3 place = displaced(vec3(uv, layer), position, normal);
    vec4 texel = texel_at(place, face_v, uv);
#if u_has_normal_maps
    vec3 facing = bumped_normal(textureGrad(u_surface_maps, place, dFdx(uv), dFdy(uv)).xy, normal);
#else
    vec3 facing = normal;
#endif
    if (texel.a < 0.5) discard;
    // The held light, if there is one, is first in the list.
    int count = u_pixel_lights ? u_light_count : int(lights[u_light_list[0]].is_held);
    vec3 sum = vertex_light;
    for (int i = 0; i < count; i++) sum += shine(lights[u_light_list[i]], position, normal, facing);
    vec4 added = levelled(sum, strength);
    frag_color = vec4(texel.rgb * added.rgb * left_at(position), added.a);
}
