#version 330 core
// Near terrain, shaded in linear light. The light has three parts: spherical harmonics for the sky
// and for caves, which are mixed by openness, light from glowing blocks, and a torch at the eye.

#include "haze.glsl"
#include "relief.glsl"
#include "emission.glsl"

uniform sampler2DArray u_texture_array_0;
// harmonic_light() shows what each of the nine coefficients means.
uniform vec3 u_sky_harmonics[9];
uniform vec3 u_cave_harmonics[9];
uniform vec3 u_light_direction;
uniform vec3 u_direct_light;

// These are the pack's options.
uniform float u_gamma = 2.2;
uniform bool u_harmonics = true;
uniform bool u_cave_light = true;
uniform bool u_torch = true;
uniform bool u_normal_maps = true;
uniform bool u_specular_maps = true;
uniform bool u_fog = true;

// chunk.vert describes these inputs.
in vec2 uv;
in float face_v;
flat in float layer;
flat in vec3 normal;
in vec3 position;
centroid in float openness;
centroid in float contact;
centroid in vec3 glow;
centroid in vec3 fog_color;
flat in vec3 filter_color;
flat in float emission;

layout(location = 0) out vec4 frag_color;

const vec3 TORCH_COLOR = vec3(1.0, 0.83, 0.42);
const float EMISSION_STRENGTH = 1.15;
// Textures and the engine's colours are encoded with this gamma.
const vec3 INPUT_GAMMA = vec3(2.2);

// Returns the light on a surface with the normal n, from the spherical-harmonic coefficients c. The
// engine has already folded the basis constants and the cosine lobe into the coefficients.
vec3 harmonic_light(vec3 c[9], vec3 n) {
    if (!u_harmonics) return c[0];
    vec3 linear = c[1] * n.x + c[2] * n.y + c[3] * n.z;
    vec3 products = c[4] * (n.x * n.y) + c[5] * (n.y * n.z) + c[6] * (n.x * n.z);
    vec3 squares = c[7] * (n.x * n.x - n.z * n.z) + c[8] * (3.0 * n.y * n.y - 1.0);
    return max(c[0] + linear + products + squares, 0.0);
}

// Tilts the face's normal by `stored`, which is the red and green of a texel of u_surface_maps.
vec3 apply_normal_map(vec2 stored) {
    // A stored byte of 128 means no tilt, and 1 and 255 mean a full tilt to either side.
    vec2 tilt = u_normal_maps ? (stored * 255.0 - 128.0) / 127.0 : vec2(0);
    float outwards = sqrt(max(1.0 - dot(tilt, tilt), 0.01));
    mat3 axes = face_axes(normal);
    return normalize(axes[0] * tilt.x + axes[1] * tilt.y + axes[2] * outwards);
}

// Returns the linear colour of a surface under all the lights.
vec3 lit_color(vec3 albedo, vec3 mapped_normal, float gloss) {
    vec3 from_cave = u_cave_light ? harmonic_light(u_cave_harmonics, mapped_normal) : vec3(0);
    vec3 from_sky = harmonic_light(u_sky_harmonics, mapped_normal) * filter_color;
    vec3 ambient = mix(from_cave, from_sky, openness);

    // The torch follows the inverse-square law, but its flame has a size, so that it stays finite
    // at arm's length. It is faint in the open.
    float range = length(position);
    vec3 to_eye = -position / range;
    float torch_intensity = u_torch ? 6.0 / (range * range + 4.0) * (1.0 - 0.8 * openness) : 0.0;
    float facing_torch = pow(max(dot(mapped_normal, to_eye), 0.0), 1.0 + 8.0 * gloss);
    vec3 torch_light = TORCH_COLOR * torch_intensity;
    // `contact` is the ambient occlusion where faces meet.
    vec3 diffuse = albedo * ((ambient + glow) * contact + torch_light * facing_torch);

    vec3 halfway_to_sun = normalize(to_eye + u_light_direction);
    float sun_highlight = pow(max(dot(mapped_normal, halfway_to_sun), 0.0), 40.0) * openness;
    vec3 torch_highlight = torch_light * pow(facing_torch, 4.0) * 2.5;
    vec3 specular = gloss * (torch_highlight + u_direct_light * sun_highlight);
    return diffuse + specular * sqrt(albedo);
}

void main() {
    // Antialiasing can shade a point just outside the face, where the tile would wrap round and put
    // dirt on top of grass. Such a point steps one pixel back in. `overshoot` is -1 above the face,
    // 1 below it, and 0 inside it.
    float overshoot = trunc(clamp(face_v, -1.0, 1.0));
    float v = uv.y - overshoot * fwidth(uv.y);
    vec3 displaced_uv = displaced(vec3(uv.x, v, layer), position, normal);

    vec4 texel = textureGrad(u_texture_array_0, displaced_uv, dFdx(uv), dFdy(uv));
    vec3 maps = textureGrad(u_surface_maps, displaced_uv, dFdx(uv), dFdy(uv)).rgb;
    if (texel.a < 0.5) discard;

    vec3 albedo = pow(texel.rgb, INPUT_GAMMA);
    float gloss = u_specular_maps ? maps.z : 0.0;
    vec3 color = lit_color(albedo, apply_normal_map(maps.xy), gloss);
    color = mix(color, albedo * EMISSION_STRENGTH, emission);
#if u_has_emission_maps
    vec3 emitted = pow(texture(u_emission_maps, displaced_uv).rgb, INPUT_GAMMA);
    color = max(color, emitted * EMISSION_STRENGTH);
#endif

    float fog_thickness = u_fog ? length(position) * u_haze * 0.4 : 0.0;
    color = mix(pow(fog_color, INPUT_GAMMA), color, exp(-fog_thickness * fog_thickness));

    // The colour is multiplied by its alpha, so that the engine can blend the sky in underneath.
    // `left_at` gives the opacity that remains as the land fades out at the render distance.
    float opacity = left_at(position);
    frag_color = vec4(pow(min(color, 1.0), vec3(1.0 / u_gamma)) * opacity, opacity);
}
